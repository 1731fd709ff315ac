g3 1 1 0	# problem circle_packing
 19 72 1 0 0 	# vars, constraints, objectives, ranges, eqns
 36 0 0 0 0 0	# nonlinear constrs, objs; ccons: lin, nonlin, nd, nzlb
 0 0	# network constraints: nonlinear, linear
 19 0 0 	# nonlinear vars in constraints, objectives, both
 0 0 0 1	# linear network variables; functions; arith, flags
 0 0 0 0 0 	# discrete variables: binary, integer, nonlinear (b,c,o)
 252 1 	# nonzeros in Jacobian, obj. gradient
 10 11	# max name lengths: constraints, variables
 0 0 0 0 0	# common exprs: b,c,o,c1,o1
C0	#apart[0,1]
o0	#+
o2	#*
n4
o5	#^
v0	#radius
n2
o16	#-
o0	#+
o5	#^
o0	#+
v1	#centre[0,0]
o2	#*
n-1
v3	#centre[1,0]
n2
o5	#^
o0	#+
v2	#centre[0,1]
o2	#*
n-1
v4	#centre[1,1]
n2
C1	#apart[0,2]
o0	#+
o2	#*
n4
o5	#^
v0	#radius
n2
o16	#-
o0	#+
o5	#^
o0	#+
v1	#centre[0,0]
o2	#*
n-1
v5	#centre[2,0]
n2
o5	#^
o0	#+
v2	#centre[0,1]
o2	#*
n-1
v6	#centre[2,1]
n2
C2	#apart[0,3]
o0	#+
o2	#*
n4
o5	#^
v0	#radius
n2
o16	#-
o0	#+
o5	#^
o0	#+
v1	#centre[0,0]
o2	#*
n-1
v7	#centre[3,0]
n2
o5	#^
o0	#+
v2	#centre[0,1]
o2	#*
n-1
v8	#centre[3,1]
n2
C3	#apart[0,4]
o0	#+
o2	#*
n4
o5	#^
v0	#radius
n2
o16	#-
o0	#+
o5	#^
o0	#+
v1	#centre[0,0]
o2	#*
n-1
v9	#centre[4,0]
n2
o5	#^
o0	#+
v2	#centre[0,1]
o2	#*
n-1
v10	#centre[4,1]
n2
C4	#apart[0,5]
o0	#+
o2	#*
n4
o5	#^
v0	#radius
n2
o16	#-
o0	#+
o5	#^
o0	#+
v1	#centre[0,0]
o2	#*
n-1
v11	#centre[5,0]
n2
o5	#^
o0	#+
v2	#centre[0,1]
o2	#*
n-1
v12	#centre[5,1]
n2
C5	#apart[0,6]
o0	#+
o2	#*
n4
o5	#^
v0	#radius
n2
o16	#-
o0	#+
o5	#^
o0	#+
v1	#centre[0,0]
o2	#*
n-1
v13	#centre[6,0]
n2
o5	#^
o0	#+
v2	#centre[0,1]
o2	#*
n-1
v14	#centre[6,1]
n2
C6	#apart[0,7]
o0	#+
o2	#*
n4
o5	#^
v0	#radius
n2
o16	#-
o0	#+
o5	#^
o0	#+
v1	#centre[0,0]
o2	#*
n-1
v15	#centre[7,0]
n2
o5	#^
o0	#+
v2	#centre[0,1]
o2	#*
n-1
v16	#centre[7,1]
n2
C7	#apart[0,8]
o0	#+
o2	#*
n4
o5	#^
v0	#radius
n2
o16	#-
o0	#+
o5	#^
o0	#+
v1	#centre[0,0]
o2	#*
n-1
v17	#centre[8,0]
n2
o5	#^
o0	#+
v2	#centre[0,1]
o2	#*
n-1
v18	#centre[8,1]
n2
C8	#apart[1,2]
o0	#+
o2	#*
n4
o5	#^
v0	#radius
n2
o16	#-
o0	#+
o5	#^
o0	#+
v3	#centre[1,0]
o2	#*
n-1
v5	#centre[2,0]
n2
o5	#^
o0	#+
v4	#centre[1,1]
o2	#*
n-1
v6	#centre[2,1]
n2
C9	#apart[1,3]
o0	#+
o2	#*
n4
o5	#^
v0	#radius
n2
o16	#-
o0	#+
o5	#^
o0	#+
v3	#centre[1,0]
o2	#*
n-1
v7	#centre[3,0]
n2
o5	#^
o0	#+
v4	#centre[1,1]
o2	#*
n-1
v8	#centre[3,1]
n2
C10	#apart[1,4]
o0	#+
o2	#*
n4
o5	#^
v0	#radius
n2
o16	#-
o0	#+
o5	#^
o0	#+
v3	#centre[1,0]
o2	#*
n-1
v9	#centre[4,0]
n2
o5	#^
o0	#+
v4	#centre[1,1]
o2	#*
n-1
v10	#centre[4,1]
n2
C11	#apart[1,5]
o0	#+
o2	#*
n4
o5	#^
v0	#radius
n2
o16	#-
o0	#+
o5	#^
o0	#+
v3	#centre[1,0]
o2	#*
n-1
v11	#centre[5,0]
n2
o5	#^
o0	#+
v4	#centre[1,1]
o2	#*
n-1
v12	#centre[5,1]
n2
C12	#apart[1,6]
o0	#+
o2	#*
n4
o5	#^
v0	#radius
n2
o16	#-
o0	#+
o5	#^
o0	#+
v3	#centre[1,0]
o2	#*
n-1
v13	#centre[6,0]
n2
o5	#^
o0	#+
v4	#centre[1,1]
o2	#*
n-1
v14	#centre[6,1]
n2
C13	#apart[1,7]
o0	#+
o2	#*
n4
o5	#^
v0	#radius
n2
o16	#-
o0	#+
o5	#^
o0	#+
v3	#centre[1,0]
o2	#*
n-1
v15	#centre[7,0]
n2
o5	#^
o0	#+
v4	#centre[1,1]
o2	#*
n-1
v16	#centre[7,1]
n2
C14	#apart[1,8]
o0	#+
o2	#*
n4
o5	#^
v0	#radius
n2
o16	#-
o0	#+
o5	#^
o0	#+
v3	#centre[1,0]
o2	#*
n-1
v17	#centre[8,0]
n2
o5	#^
o0	#+
v4	#centre[1,1]
o2	#*
n-1
v18	#centre[8,1]
n2
C15	#apart[2,3]
o0	#+
o2	#*
n4
o5	#^
v0	#radius
n2
o16	#-
o0	#+
o5	#^
o0	#+
v5	#centre[2,0]
o2	#*
n-1
v7	#centre[3,0]
n2
o5	#^
o0	#+
v6	#centre[2,1]
o2	#*
n-1
v8	#centre[3,1]
n2
C16	#apart[2,4]
o0	#+
o2	#*
n4
o5	#^
v0	#radius
n2
o16	#-
o0	#+
o5	#^
o0	#+
v5	#centre[2,0]
o2	#*
n-1
v9	#centre[4,0]
n2
o5	#^
o0	#+
v6	#centre[2,1]
o2	#*
n-1
v10	#centre[4,1]
n2
C17	#apart[2,5]
o0	#+
o2	#*
n4
o5	#^
v0	#radius
n2
o16	#-
o0	#+
o5	#^
o0	#+
v5	#centre[2,0]
o2	#*
n-1
v11	#centre[5,0]
n2
o5	#^
o0	#+
v6	#centre[2,1]
o2	#*
n-1
v12	#centre[5,1]
n2
C18	#apart[2,6]
o0	#+
o2	#*
n4
o5	#^
v0	#radius
n2
o16	#-
o0	#+
o5	#^
o0	#+
v5	#centre[2,0]
o2	#*
n-1
v13	#centre[6,0]
n2
o5	#^
o0	#+
v6	#centre[2,1]
o2	#*
n-1
v14	#centre[6,1]
n2
C19	#apart[2,7]
o0	#+
o2	#*
n4
o5	#^
v0	#radius
n2
o16	#-
o0	#+
o5	#^
o0	#+
v5	#centre[2,0]
o2	#*
n-1
v15	#centre[7,0]
n2
o5	#^
o0	#+
v6	#centre[2,1]
o2	#*
n-1
v16	#centre[7,1]
n2
C20	#apart[2,8]
o0	#+
o2	#*
n4
o5	#^
v0	#radius
n2
o16	#-
o0	#+
o5	#^
o0	#+
v5	#centre[2,0]
o2	#*
n-1
v17	#centre[8,0]
n2
o5	#^
o0	#+
v6	#centre[2,1]
o2	#*
n-1
v18	#centre[8,1]
n2
C21	#apart[3,4]
o0	#+
o2	#*
n4
o5	#^
v0	#radius
n2
o16	#-
o0	#+
o5	#^
o0	#+
v7	#centre[3,0]
o2	#*
n-1
v9	#centre[4,0]
n2
o5	#^
o0	#+
v8	#centre[3,1]
o2	#*
n-1
v10	#centre[4,1]
n2
C22	#apart[3,5]
o0	#+
o2	#*
n4
o5	#^
v0	#radius
n2
o16	#-
o0	#+
o5	#^
o0	#+
v7	#centre[3,0]
o2	#*
n-1
v11	#centre[5,0]
n2
o5	#^
o0	#+
v8	#centre[3,1]
o2	#*
n-1
v12	#centre[5,1]
n2
C23	#apart[3,6]
o0	#+
o2	#*
n4
o5	#^
v0	#radius
n2
o16	#-
o0	#+
o5	#^
o0	#+
v7	#centre[3,0]
o2	#*
n-1
v13	#centre[6,0]
n2
o5	#^
o0	#+
v8	#centre[3,1]
o2	#*
n-1
v14	#centre[6,1]
n2
C24	#apart[3,7]
o0	#+
o2	#*
n4
o5	#^
v0	#radius
n2
o16	#-
o0	#+
o5	#^
o0	#+
v7	#centre[3,0]
o2	#*
n-1
v15	#centre[7,0]
n2
o5	#^
o0	#+
v8	#centre[3,1]
o2	#*
n-1
v16	#centre[7,1]
n2
C25	#apart[3,8]
o0	#+
o2	#*
n4
o5	#^
v0	#radius
n2
o16	#-
o0	#+
o5	#^
o0	#+
v7	#centre[3,0]
o2	#*
n-1
v17	#centre[8,0]
n2
o5	#^
o0	#+
v8	#centre[3,1]
o2	#*
n-1
v18	#centre[8,1]
n2
C26	#apart[4,5]
o0	#+
o2	#*
n4
o5	#^
v0	#radius
n2
o16	#-
o0	#+
o5	#^
o0	#+
v9	#centre[4,0]
o2	#*
n-1
v11	#centre[5,0]
n2
o5	#^
o0	#+
v10	#centre[4,1]
o2	#*
n-1
v12	#centre[5,1]
n2
C27	#apart[4,6]
o0	#+
o2	#*
n4
o5	#^
v0	#radius
n2
o16	#-
o0	#+
o5	#^
o0	#+
v9	#centre[4,0]
o2	#*
n-1
v13	#centre[6,0]
n2
o5	#^
o0	#+
v10	#centre[4,1]
o2	#*
n-1
v14	#centre[6,1]
n2
C28	#apart[4,7]
o0	#+
o2	#*
n4
o5	#^
v0	#radius
n2
o16	#-
o0	#+
o5	#^
o0	#+
v9	#centre[4,0]
o2	#*
n-1
v15	#centre[7,0]
n2
o5	#^
o0	#+
v10	#centre[4,1]
o2	#*
n-1
v16	#centre[7,1]
n2
C29	#apart[4,8]
o0	#+
o2	#*
n4
o5	#^
v0	#radius
n2
o16	#-
o0	#+
o5	#^
o0	#+
v9	#centre[4,0]
o2	#*
n-1
v17	#centre[8,0]
n2
o5	#^
o0	#+
v10	#centre[4,1]
o2	#*
n-1
v18	#centre[8,1]
n2
C30	#apart[5,6]
o0	#+
o2	#*
n4
o5	#^
v0	#radius
n2
o16	#-
o0	#+
o5	#^
o0	#+
v11	#centre[5,0]
o2	#*
n-1
v13	#centre[6,0]
n2
o5	#^
o0	#+
v12	#centre[5,1]
o2	#*
n-1
v14	#centre[6,1]
n2
C31	#apart[5,7]
o0	#+
o2	#*
n4
o5	#^
v0	#radius
n2
o16	#-
o0	#+
o5	#^
o0	#+
v11	#centre[5,0]
o2	#*
n-1
v15	#centre[7,0]
n2
o5	#^
o0	#+
v12	#centre[5,1]
o2	#*
n-1
v16	#centre[7,1]
n2
C32	#apart[5,8]
o0	#+
o2	#*
n4
o5	#^
v0	#radius
n2
o16	#-
o0	#+
o5	#^
o0	#+
v11	#centre[5,0]
o2	#*
n-1
v17	#centre[8,0]
n2
o5	#^
o0	#+
v12	#centre[5,1]
o2	#*
n-1
v18	#centre[8,1]
n2
C33	#apart[6,7]
o0	#+
o2	#*
n4
o5	#^
v0	#radius
n2
o16	#-
o0	#+
o5	#^
o0	#+
v13	#centre[6,0]
o2	#*
n-1
v15	#centre[7,0]
n2
o5	#^
o0	#+
v14	#centre[6,1]
o2	#*
n-1
v16	#centre[7,1]
n2
C34	#apart[6,8]
o0	#+
o2	#*
n4
o5	#^
v0	#radius
n2
o16	#-
o0	#+
o5	#^
o0	#+
v13	#centre[6,0]
o2	#*
n-1
v17	#centre[8,0]
n2
o5	#^
o0	#+
v14	#centre[6,1]
o2	#*
n-1
v18	#centre[8,1]
n2
C35	#apart[7,8]
o0	#+
o2	#*
n4
o5	#^
v0	#radius
n2
o16	#-
o0	#+
o5	#^
o0	#+
v15	#centre[7,0]
o2	#*
n-1
v17	#centre[8,0]
n2
o5	#^
o0	#+
v16	#centre[7,1]
o2	#*
n-1
v18	#centre[8,1]
n2
C36	#low[0,0]
n0
C37	#low[0,1]
n0
C38	#low[1,0]
n0
C39	#low[1,1]
n0
C40	#low[2,0]
n0
C41	#low[2,1]
n0
C42	#low[3,0]
n0
C43	#low[3,1]
n0
C44	#low[4,0]
n0
C45	#low[4,1]
n0
C46	#low[5,0]
n0
C47	#low[5,1]
n0
C48	#low[6,0]
n0
C49	#low[6,1]
n0
C50	#low[7,0]
n0
C51	#low[7,1]
n0
C52	#low[8,0]
n0
C53	#low[8,1]
n0
C54	#high[0,0]
n0
C55	#high[0,1]
n0
C56	#high[1,0]
n0
C57	#high[1,1]
n0
C58	#high[2,0]
n0
C59	#high[2,1]
n0
C60	#high[3,0]
n0
C61	#high[3,1]
n0
C62	#high[4,0]
n0
C63	#high[4,1]
n0
C64	#high[5,0]
n0
C65	#high[5,1]
n0
C66	#high[6,0]
n0
C67	#high[6,1]
n0
C68	#high[7,0]
n0
C69	#high[7,1]
n0
C70	#high[8,0]
n0
C71	#high[8,1]
n0
O0 1	#size
n0
x0	# initial guess
r	#72 ranges (rhs's)
1 0	#apart[0,1]
1 0	#apart[0,2]
1 0	#apart[0,3]
1 0	#apart[0,4]
1 0	#apart[0,5]
1 0	#apart[0,6]
1 0	#apart[0,7]
1 0	#apart[0,8]
1 0	#apart[1,2]
1 0	#apart[1,3]
1 0	#apart[1,4]
1 0	#apart[1,5]
1 0	#apart[1,6]
1 0	#apart[1,7]
1 0	#apart[1,8]
1 0	#apart[2,3]
1 0	#apart[2,4]
1 0	#apart[2,5]
1 0	#apart[2,6]
1 0	#apart[2,7]
1 0	#apart[2,8]
1 0	#apart[3,4]
1 0	#apart[3,5]
1 0	#apart[3,6]
1 0	#apart[3,7]
1 0	#apart[3,8]
1 0	#apart[4,5]
1 0	#apart[4,6]
1 0	#apart[4,7]
1 0	#apart[4,8]
1 0	#apart[5,6]
1 0	#apart[5,7]
1 0	#apart[5,8]
1 0	#apart[6,7]
1 0	#apart[6,8]
1 0	#apart[7,8]
1 0	#low[0,0]
1 0	#low[0,1]
1 0	#low[1,0]
1 0	#low[1,1]
1 0	#low[2,0]
1 0	#low[2,1]
1 0	#low[3,0]
1 0	#low[3,1]
1 0	#low[4,0]
1 0	#low[4,1]
1 0	#low[5,0]
1 0	#low[5,1]
1 0	#low[6,0]
1 0	#low[6,1]
1 0	#low[7,0]
1 0	#low[7,1]
1 0	#low[8,0]
1 0	#low[8,1]
1 1	#high[0,0]
1 1	#high[0,1]
1 1	#high[1,0]
1 1	#high[1,1]
1 1	#high[2,0]
1 1	#high[2,1]
1 1	#high[3,0]
1 1	#high[3,1]
1 1	#high[4,0]
1 1	#high[4,1]
1 1	#high[5,0]
1 1	#high[5,1]
1 1	#high[6,0]
1 1	#high[6,1]
1 1	#high[7,0]
1 1	#high[7,1]
1 1	#high[8,0]
1 1	#high[8,1]
b	#19 bounds (on variables)
0 0.05 0.5	#radius
0 0 1	#centre[0,0]
0 0 1	#centre[0,1]
0 0 1	#centre[1,0]
0 0 1	#centre[1,1]
0 0 1	#centre[2,0]
0 0 1	#centre[2,1]
0 0 1	#centre[3,0]
0 0 1	#centre[3,1]
0 0 1	#centre[4,0]
0 0 1	#centre[4,1]
0 0 1	#centre[5,0]
0 0 1	#centre[5,1]
0 0 1	#centre[6,0]
0 0 1	#centre[6,1]
0 0 1	#centre[7,0]
0 0 1	#centre[7,1]
0 0 1	#centre[8,0]
0 0 1	#centre[8,1]
k18	#intermediate Jacobian column lengths
72
82
92
102
112
122
132
142
152
162
172
182
192
202
212
222
232
242
J0 5	#apart[0,1]
0 0
1 0
2 0
3 0
4 0
J1 5	#apart[0,2]
0 0
1 0
2 0
5 0
6 0
J2 5	#apart[0,3]
0 0
1 0
2 0
7 0
8 0
J3 5	#apart[0,4]
0 0
1 0
2 0
9 0
10 0
J4 5	#apart[0,5]
0 0
1 0
2 0
11 0
12 0
J5 5	#apart[0,6]
0 0
1 0
2 0
13 0
14 0
J6 5	#apart[0,7]
0 0
1 0
2 0
15 0
16 0
J7 5	#apart[0,8]
0 0
1 0
2 0
17 0
18 0
J8 5	#apart[1,2]
0 0
3 0
4 0
5 0
6 0
J9 5	#apart[1,3]
0 0
3 0
4 0
7 0
8 0
J10 5	#apart[1,4]
0 0
3 0
4 0
9 0
10 0
J11 5	#apart[1,5]
0 0
3 0
4 0
11 0
12 0
J12 5	#apart[1,6]
0 0
3 0
4 0
13 0
14 0
J13 5	#apart[1,7]
0 0
3 0
4 0
15 0
16 0
J14 5	#apart[1,8]
0 0
3 0
4 0
17 0
18 0
J15 5	#apart[2,3]
0 0
5 0
6 0
7 0
8 0
J16 5	#apart[2,4]
0 0
5 0
6 0
9 0
10 0
J17 5	#apart[2,5]
0 0
5 0
6 0
11 0
12 0
J18 5	#apart[2,6]
0 0
5 0
6 0
13 0
14 0
J19 5	#apart[2,7]
0 0
5 0
6 0
15 0
16 0
J20 5	#apart[2,8]
0 0
5 0
6 0
17 0
18 0
J21 5	#apart[3,4]
0 0
7 0
8 0
9 0
10 0
J22 5	#apart[3,5]
0 0
7 0
8 0
11 0
12 0
J23 5	#apart[3,6]
0 0
7 0
8 0
13 0
14 0
J24 5	#apart[3,7]
0 0
7 0
8 0
15 0
16 0
J25 5	#apart[3,8]
0 0
7 0
8 0
17 0
18 0
J26 5	#apart[4,5]
0 0
9 0
10 0
11 0
12 0
J27 5	#apart[4,6]
0 0
9 0
10 0
13 0
14 0
J28 5	#apart[4,7]
0 0
9 0
10 0
15 0
16 0
J29 5	#apart[4,8]
0 0
9 0
10 0
17 0
18 0
J30 5	#apart[5,6]
0 0
11 0
12 0
13 0
14 0
J31 5	#apart[5,7]
0 0
11 0
12 0
15 0
16 0
J32 5	#apart[5,8]
0 0
11 0
12 0
17 0
18 0
J33 5	#apart[6,7]
0 0
13 0
14 0
15 0
16 0
J34 5	#apart[6,8]
0 0
13 0
14 0
17 0
18 0
J35 5	#apart[7,8]
0 0
15 0
16 0
17 0
18 0
J36 2	#low[0,0]
0 1
1 -1
J37 2	#low[0,1]
0 1
2 -1
J38 2	#low[1,0]
0 1
3 -1
J39 2	#low[1,1]
0 1
4 -1
J40 2	#low[2,0]
0 1
5 -1
J41 2	#low[2,1]
0 1
6 -1
J42 2	#low[3,0]
0 1
7 -1
J43 2	#low[3,1]
0 1
8 -1
J44 2	#low[4,0]
0 1
9 -1
J45 2	#low[4,1]
0 1
10 -1
J46 2	#low[5,0]
0 1
11 -1
J47 2	#low[5,1]
0 1
12 -1
J48 2	#low[6,0]
0 1
13 -1
J49 2	#low[6,1]
0 1
14 -1
J50 2	#low[7,0]
0 1
15 -1
J51 2	#low[7,1]
0 1
16 -1
J52 2	#low[8,0]
0 1
17 -1
J53 2	#low[8,1]
0 1
18 -1
J54 2	#high[0,0]
0 1
1 1
J55 2	#high[0,1]
0 1
2 1
J56 2	#high[1,0]
0 1
3 1
J57 2	#high[1,1]
0 1
4 1
J58 2	#high[2,0]
0 1
5 1
J59 2	#high[2,1]
0 1
6 1
J60 2	#high[3,0]
0 1
7 1
J61 2	#high[3,1]
0 1
8 1
J62 2	#high[4,0]
0 1
9 1
J63 2	#high[4,1]
0 1
10 1
J64 2	#high[5,0]
0 1
11 1
J65 2	#high[5,1]
0 1
12 1
J66 2	#high[6,0]
0 1
13 1
J67 2	#high[6,1]
0 1
14 1
J68 2	#high[7,0]
0 1
15 1
J69 2	#high[7,1]
0 1
16 1
J70 2	#high[8,0]
0 1
17 1
J71 2	#high[8,1]
0 1
18 1
G0 1	#size
0 1
