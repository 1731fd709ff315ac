g3 1 1 0	# problem largest_polygon
 14 27 1 0 0 	# vars, constraints, objectives, ranges, eqns
 21 1 0 0 0 0	# nonlinear constrs, objs; ccons: lin, nonlin, nd, nzlb
 0 0	# network constraints: nonlinear, linear
 14 14 14 	# nonlinear vars in constraints, objectives, both
 0 0 0 1	# linear network variables; functions; arith, flags
 0 0 0 0 0 	# discrete variables: binary, integer, nonlinear (b,c,o)
 96 14 	# nonzeros in Jacobian, obj. gradient
 13 8	# max name lengths: constraints, variables
 0 0 0 0 0	# common exprs: b,c,o,c1,o1
C0	#diameter[0,1]
o54	# sumlist
3	# (n)
o5	#^
v0	#r[0]
n2
o5	#^
v1	#r[1]
n2
o16	#-
o2	#*
o2	#*
o2	#*
n2
v0	#r[0]
v1	#r[1]
o46	#cos
o0	#+
v7	#angle[0]
o2	#*
n-1
v8	#angle[1]
C1	#diameter[0,2]
o54	# sumlist
3	# (n)
o5	#^
v0	#r[0]
n2
o5	#^
v2	#r[2]
n2
o16	#-
o2	#*
o2	#*
o2	#*
n2
v0	#r[0]
v2	#r[2]
o46	#cos
o0	#+
v7	#angle[0]
o2	#*
n-1
v9	#angle[2]
C2	#diameter[0,3]
o54	# sumlist
3	# (n)
o5	#^
v0	#r[0]
n2
o5	#^
v3	#r[3]
n2
o16	#-
o2	#*
o2	#*
o2	#*
n2
v0	#r[0]
v3	#r[3]
o46	#cos
o0	#+
v7	#angle[0]
o2	#*
n-1
v10	#angle[3]
C3	#diameter[0,4]
o54	# sumlist
3	# (n)
o5	#^
v0	#r[0]
n2
o5	#^
v4	#r[4]
n2
o16	#-
o2	#*
o2	#*
o2	#*
n2
v0	#r[0]
v4	#r[4]
o46	#cos
o0	#+
v7	#angle[0]
o2	#*
n-1
v11	#angle[4]
C4	#diameter[0,5]
o54	# sumlist
3	# (n)
o5	#^
v0	#r[0]
n2
o5	#^
v5	#r[5]
n2
o16	#-
o2	#*
o2	#*
o2	#*
n2
v0	#r[0]
v5	#r[5]
o46	#cos
o0	#+
v7	#angle[0]
o2	#*
n-1
v12	#angle[5]
C5	#diameter[0,6]
o54	# sumlist
3	# (n)
o5	#^
v0	#r[0]
n2
o5	#^
v6	#r[6]
n2
o16	#-
o2	#*
o2	#*
o2	#*
n2
v0	#r[0]
v6	#r[6]
o46	#cos
o0	#+
v7	#angle[0]
o2	#*
n-1
v13	#angle[6]
C6	#diameter[1,2]
o54	# sumlist
3	# (n)
o5	#^
v1	#r[1]
n2
o5	#^
v2	#r[2]
n2
o16	#-
o2	#*
o2	#*
o2	#*
n2
v1	#r[1]
v2	#r[2]
o46	#cos
o0	#+
v8	#angle[1]
o2	#*
n-1
v9	#angle[2]
C7	#diameter[1,3]
o54	# sumlist
3	# (n)
o5	#^
v1	#r[1]
n2
o5	#^
v3	#r[3]
n2
o16	#-
o2	#*
o2	#*
o2	#*
n2
v1	#r[1]
v3	#r[3]
o46	#cos
o0	#+
v8	#angle[1]
o2	#*
n-1
v10	#angle[3]
C8	#diameter[1,4]
o54	# sumlist
3	# (n)
o5	#^
v1	#r[1]
n2
o5	#^
v4	#r[4]
n2
o16	#-
o2	#*
o2	#*
o2	#*
n2
v1	#r[1]
v4	#r[4]
o46	#cos
o0	#+
v8	#angle[1]
o2	#*
n-1
v11	#angle[4]
C9	#diameter[1,5]
o54	# sumlist
3	# (n)
o5	#^
v1	#r[1]
n2
o5	#^
v5	#r[5]
n2
o16	#-
o2	#*
o2	#*
o2	#*
n2
v1	#r[1]
v5	#r[5]
o46	#cos
o0	#+
v8	#angle[1]
o2	#*
n-1
v12	#angle[5]
C10	#diameter[1,6]
o54	# sumlist
3	# (n)
o5	#^
v1	#r[1]
n2
o5	#^
v6	#r[6]
n2
o16	#-
o2	#*
o2	#*
o2	#*
n2
v1	#r[1]
v6	#r[6]
o46	#cos
o0	#+
v8	#angle[1]
o2	#*
n-1
v13	#angle[6]
C11	#diameter[2,3]
o54	# sumlist
3	# (n)
o5	#^
v2	#r[2]
n2
o5	#^
v3	#r[3]
n2
o16	#-
o2	#*
o2	#*
o2	#*
n2
v2	#r[2]
v3	#r[3]
o46	#cos
o0	#+
v9	#angle[2]
o2	#*
n-1
v10	#angle[3]
C12	#diameter[2,4]
o54	# sumlist
3	# (n)
o5	#^
v2	#r[2]
n2
o5	#^
v4	#r[4]
n2
o16	#-
o2	#*
o2	#*
o2	#*
n2
v2	#r[2]
v4	#r[4]
o46	#cos
o0	#+
v9	#angle[2]
o2	#*
n-1
v11	#angle[4]
C13	#diameter[2,5]
o54	# sumlist
3	# (n)
o5	#^
v2	#r[2]
n2
o5	#^
v5	#r[5]
n2
o16	#-
o2	#*
o2	#*
o2	#*
n2
v2	#r[2]
v5	#r[5]
o46	#cos
o0	#+
v9	#angle[2]
o2	#*
n-1
v12	#angle[5]
C14	#diameter[2,6]
o54	# sumlist
3	# (n)
o5	#^
v2	#r[2]
n2
o5	#^
v6	#r[6]
n2
o16	#-
o2	#*
o2	#*
o2	#*
n2
v2	#r[2]
v6	#r[6]
o46	#cos
o0	#+
v9	#angle[2]
o2	#*
n-1
v13	#angle[6]
C15	#diameter[3,4]
o54	# sumlist
3	# (n)
o5	#^
v3	#r[3]
n2
o5	#^
v4	#r[4]
n2
o16	#-
o2	#*
o2	#*
o2	#*
n2
v3	#r[3]
v4	#r[4]
o46	#cos
o0	#+
v10	#angle[3]
o2	#*
n-1
v11	#angle[4]
C16	#diameter[3,5]
o54	# sumlist
3	# (n)
o5	#^
v3	#r[3]
n2
o5	#^
v5	#r[5]
n2
o16	#-
o2	#*
o2	#*
o2	#*
n2
v3	#r[3]
v5	#r[5]
o46	#cos
o0	#+
v10	#angle[3]
o2	#*
n-1
v12	#angle[5]
C17	#diameter[3,6]
o54	# sumlist
3	# (n)
o5	#^
v3	#r[3]
n2
o5	#^
v6	#r[6]
n2
o16	#-
o2	#*
o2	#*
o2	#*
n2
v3	#r[3]
v6	#r[6]
o46	#cos
o0	#+
v10	#angle[3]
o2	#*
n-1
v13	#angle[6]
C18	#diameter[4,5]
o54	# sumlist
3	# (n)
o5	#^
v4	#r[4]
n2
o5	#^
v5	#r[5]
n2
o16	#-
o2	#*
o2	#*
o2	#*
n2
v4	#r[4]
v5	#r[5]
o46	#cos
o0	#+
v11	#angle[4]
o2	#*
n-1
v12	#angle[5]
C19	#diameter[4,6]
o54	# sumlist
3	# (n)
o5	#^
v4	#r[4]
n2
o5	#^
v6	#r[6]
n2
o16	#-
o2	#*
o2	#*
o2	#*
n2
v4	#r[4]
v6	#r[6]
o46	#cos
o0	#+
v11	#angle[4]
o2	#*
n-1
v13	#angle[6]
C20	#diameter[5,6]
o54	# sumlist
3	# (n)
o5	#^
v5	#r[5]
n2
o5	#^
v6	#r[6]
n2
o16	#-
o2	#*
o2	#*
o2	#*
n2
v5	#r[5]
v6	#r[6]
o46	#cos
o0	#+
v12	#angle[5]
o2	#*
n-1
v13	#angle[6]
C21	#ordered[1]
n0
C22	#ordered[2]
n0
C23	#ordered[3]
n0
C24	#ordered[4]
n0
C25	#ordered[5]
n0
C26	#ordered[6]
n0
O0 1	#area
o2	#*
n0.5
o54	# sumlist
6	# (n)
o2	#*
o2	#*
v1	#r[1]
v0	#r[0]
o41	#sin
o0	#+
v8	#angle[1]
o2	#*
n-1
v7	#angle[0]
o2	#*
o2	#*
v2	#r[2]
v1	#r[1]
o41	#sin
o0	#+
v9	#angle[2]
o2	#*
n-1
v8	#angle[1]
o2	#*
o2	#*
v3	#r[3]
v2	#r[2]
o41	#sin
o0	#+
v10	#angle[3]
o2	#*
n-1
v9	#angle[2]
o2	#*
o2	#*
v4	#r[4]
v3	#r[3]
o41	#sin
o0	#+
v11	#angle[4]
o2	#*
n-1
v10	#angle[3]
o2	#*
o2	#*
v5	#r[5]
v4	#r[4]
o41	#sin
o0	#+
v12	#angle[5]
o2	#*
n-1
v11	#angle[4]
o2	#*
o2	#*
v6	#r[6]
v5	#r[5]
o41	#sin
o0	#+
v13	#angle[6]
o2	#*
n-1
v12	#angle[5]
x14	# initial guess
0 0.5	#r[0]
1 0.5	#r[1]
2 0.5	#r[2]
3 0.5	#r[3]
4 0.5	#r[4]
5 0.5	#r[5]
6 0.5	#r[6]
7 0.0	#angle[0]
8 0.39269908169872414	#angle[1]
9 0.7853981633974483	#angle[2]
10 1.1780972450961724	#angle[3]
11 1.5707963267948966	#angle[4]
12 1.9634954084936207	#angle[5]
13 2.356194490192345	#angle[6]
r	#27 ranges (rhs's)
1 1	#diameter[0,1]
1 1	#diameter[0,2]
1 1	#diameter[0,3]
1 1	#diameter[0,4]
1 1	#diameter[0,5]
1 1	#diameter[0,6]
1 1	#diameter[1,2]
1 1	#diameter[1,3]
1 1	#diameter[1,4]
1 1	#diameter[1,5]
1 1	#diameter[1,6]
1 1	#diameter[2,3]
1 1	#diameter[2,4]
1 1	#diameter[2,5]
1 1	#diameter[2,6]
1 1	#diameter[3,4]
1 1	#diameter[3,5]
1 1	#diameter[3,6]
1 1	#diameter[4,5]
1 1	#diameter[4,6]
1 1	#diameter[5,6]
1 0	#ordered[1]
1 0	#ordered[2]
1 0	#ordered[3]
1 0	#ordered[4]
1 0	#ordered[5]
1 0	#ordered[6]
b	#14 bounds (on variables)
0 0 1	#r[0]
0 0 1	#r[1]
0 0 1	#r[2]
0 0 1	#r[3]
0 0 1	#r[4]
0 0 1	#r[5]
0 0 1	#r[6]
0 0 3.141592653589793	#angle[0]
0 0 3.141592653589793	#angle[1]
0 0 3.141592653589793	#angle[2]
0 0 3.141592653589793	#angle[3]
0 0 3.141592653589793	#angle[4]
0 0 3.141592653589793	#angle[5]
0 0 3.141592653589793	#angle[6]
k13	#intermediate Jacobian column lengths
6
12
18
24
30
36
42
49
57
65
73
81
89
J0 4	#diameter[0,1]
0 0
1 0
7 0
8 0
J1 4	#diameter[0,2]
0 0
2 0
7 0
9 0
J2 4	#diameter[0,3]
0 0
3 0
7 0
10 0
J3 4	#diameter[0,4]
0 0
4 0
7 0
11 0
J4 4	#diameter[0,5]
0 0
5 0
7 0
12 0
J5 4	#diameter[0,6]
0 0
6 0
7 0
13 0
J6 4	#diameter[1,2]
1 0
2 0
8 0
9 0
J7 4	#diameter[1,3]
1 0
3 0
8 0
10 0
J8 4	#diameter[1,4]
1 0
4 0
8 0
11 0
J9 4	#diameter[1,5]
1 0
5 0
8 0
12 0
J10 4	#diameter[1,6]
1 0
6 0
8 0
13 0
J11 4	#diameter[2,3]
2 0
3 0
9 0
10 0
J12 4	#diameter[2,4]
2 0
4 0
9 0
11 0
J13 4	#diameter[2,5]
2 0
5 0
9 0
12 0
J14 4	#diameter[2,6]
2 0
6 0
9 0
13 0
J15 4	#diameter[3,4]
3 0
4 0
10 0
11 0
J16 4	#diameter[3,5]
3 0
5 0
10 0
12 0
J17 4	#diameter[3,6]
3 0
6 0
10 0
13 0
J18 4	#diameter[4,5]
4 0
5 0
11 0
12 0
J19 4	#diameter[4,6]
4 0
6 0
11 0
13 0
J20 4	#diameter[5,6]
5 0
6 0
12 0
13 0
J21 2	#ordered[1]
7 1
8 -1
J22 2	#ordered[2]
8 1
9 -1
J23 2	#ordered[3]
9 1
10 -1
J24 2	#ordered[4]
10 1
11 -1
J25 2	#ordered[5]
11 1
12 -1
J26 2	#ordered[6]
12 1
13 -1
G0 14	#area
0 0
1 0
2 0
3 0
4 0
5 0
6 0
7 0
8 0
9 0
10 0
11 0
12 0
13 0
