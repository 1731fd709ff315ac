g3 1 1 0	# problem exchange_economy
 34 35 0 0 35 	# vars, constraints, objectives, ranges, eqns
 24 0 0 0 0 0	# nonlinear constrs, objs; ccons: lin, nonlin, nd, nzlb
 0 0	# network constraints: nonlinear, linear
 10 0 0 	# nonlinear vars in constraints, objectives, both
 0 0 0 1	# linear network variables; functions; arith, flags
 0 0 0 0 0 	# discrete variables: binary, integer, nonlinear (b,c,o)
 245 0 	# nonzeros in Jacobian, obj. gradient
 11 11	# max name lengths: constraints, variables
 0 0 0 0 0	# common exprs: b,c,o,c1,o1
C0	#choice[0,0]
o16	#-
o3	# /
v0	#income[0]
o2	#*
o5	#^
v4	#price[0]
n0.6
o54	# sumlist
6	# (n)
o5	#^
v4	#price[0]
n0.4
o2	#*
n2.0
o5	#^
v5	#price[1]
n0.4
o2	#*
n5.0
o5	#^
v6	#price[2]
n0.4
o2	#*
n5.0
o5	#^
v7	#price[3]
n0.4
o2	#*
n2.0
o5	#^
v8	#price[4]
n0.4
o5	#^
v9	#price[5]
n0.4
C1	#choice[0,1]
o16	#-
o3	# /
o2	#*
n2.0
v0	#income[0]
o2	#*
o5	#^
v5	#price[1]
n0.6
o54	# sumlist
6	# (n)
o5	#^
v4	#price[0]
n0.4
o2	#*
n2.0
o5	#^
v5	#price[1]
n0.4
o2	#*
n5.0
o5	#^
v6	#price[2]
n0.4
o2	#*
n5.0
o5	#^
v7	#price[3]
n0.4
o2	#*
n2.0
o5	#^
v8	#price[4]
n0.4
o5	#^
v9	#price[5]
n0.4
C2	#choice[0,2]
o16	#-
o3	# /
o2	#*
n5.0
v0	#income[0]
o2	#*
o5	#^
v6	#price[2]
n0.6
o54	# sumlist
6	# (n)
o5	#^
v4	#price[0]
n0.4
o2	#*
n2.0
o5	#^
v5	#price[1]
n0.4
o2	#*
n5.0
o5	#^
v6	#price[2]
n0.4
o2	#*
n5.0
o5	#^
v7	#price[3]
n0.4
o2	#*
n2.0
o5	#^
v8	#price[4]
n0.4
o5	#^
v9	#price[5]
n0.4
C3	#choice[0,3]
o16	#-
o3	# /
o2	#*
n5.0
v0	#income[0]
o2	#*
o5	#^
v7	#price[3]
n0.6
o54	# sumlist
6	# (n)
o5	#^
v4	#price[0]
n0.4
o2	#*
n2.0
o5	#^
v5	#price[1]
n0.4
o2	#*
n5.0
o5	#^
v6	#price[2]
n0.4
o2	#*
n5.0
o5	#^
v7	#price[3]
n0.4
o2	#*
n2.0
o5	#^
v8	#price[4]
n0.4
o5	#^
v9	#price[5]
n0.4
C4	#choice[0,4]
o16	#-
o3	# /
o2	#*
n2.0
v0	#income[0]
o2	#*
o5	#^
v8	#price[4]
n0.6
o54	# sumlist
6	# (n)
o5	#^
v4	#price[0]
n0.4
o2	#*
n2.0
o5	#^
v5	#price[1]
n0.4
o2	#*
n5.0
o5	#^
v6	#price[2]
n0.4
o2	#*
n5.0
o5	#^
v7	#price[3]
n0.4
o2	#*
n2.0
o5	#^
v8	#price[4]
n0.4
o5	#^
v9	#price[5]
n0.4
C5	#choice[0,5]
o16	#-
o3	# /
v0	#income[0]
o2	#*
o5	#^
v9	#price[5]
n0.6
o54	# sumlist
6	# (n)
o5	#^
v4	#price[0]
n0.4
o2	#*
n2.0
o5	#^
v5	#price[1]
n0.4
o2	#*
n5.0
o5	#^
v6	#price[2]
n0.4
o2	#*
n5.0
o5	#^
v7	#price[3]
n0.4
o2	#*
n2.0
o5	#^
v8	#price[4]
n0.4
o5	#^
v9	#price[5]
n0.4
C6	#choice[1,0]
o16	#-
o3	# /
o2	#*
n2.0
v1	#income[1]
o2	#*
o5	#^
v4	#price[0]
n0.8999999999999999
o54	# sumlist
6	# (n)
o2	#*
n2.0
o5	#^
v4	#price[0]
n0.10000000000000009
o2	#*
n3.0
o5	#^
v5	#price[1]
n0.10000000000000009
o5	#^
v6	#price[2]
n0.10000000000000009
o5	#^
v7	#price[3]
n0.10000000000000009
o2	#*
n3.0
o5	#^
v8	#price[4]
n0.10000000000000009
o2	#*
n2.0
o5	#^
v9	#price[5]
n0.10000000000000009
C7	#choice[1,1]
o16	#-
o3	# /
o2	#*
n3.0
v1	#income[1]
o2	#*
o5	#^
v5	#price[1]
n0.8999999999999999
o54	# sumlist
6	# (n)
o2	#*
n2.0
o5	#^
v4	#price[0]
n0.10000000000000009
o2	#*
n3.0
o5	#^
v5	#price[1]
n0.10000000000000009
o5	#^
v6	#price[2]
n0.10000000000000009
o5	#^
v7	#price[3]
n0.10000000000000009
o2	#*
n3.0
o5	#^
v8	#price[4]
n0.10000000000000009
o2	#*
n2.0
o5	#^
v9	#price[5]
n0.10000000000000009
C8	#choice[1,2]
o16	#-
o3	# /
v1	#income[1]
o2	#*
o5	#^
v6	#price[2]
n0.8999999999999999
o54	# sumlist
6	# (n)
o2	#*
n2.0
o5	#^
v4	#price[0]
n0.10000000000000009
o2	#*
n3.0
o5	#^
v5	#price[1]
n0.10000000000000009
o5	#^
v6	#price[2]
n0.10000000000000009
o5	#^
v7	#price[3]
n0.10000000000000009
o2	#*
n3.0
o5	#^
v8	#price[4]
n0.10000000000000009
o2	#*
n2.0
o5	#^
v9	#price[5]
n0.10000000000000009
C9	#choice[1,3]
o16	#-
o3	# /
v1	#income[1]
o2	#*
o5	#^
v7	#price[3]
n0.8999999999999999
o54	# sumlist
6	# (n)
o2	#*
n2.0
o5	#^
v4	#price[0]
n0.10000000000000009
o2	#*
n3.0
o5	#^
v5	#price[1]
n0.10000000000000009
o5	#^
v6	#price[2]
n0.10000000000000009
o5	#^
v7	#price[3]
n0.10000000000000009
o2	#*
n3.0
o5	#^
v8	#price[4]
n0.10000000000000009
o2	#*
n2.0
o5	#^
v9	#price[5]
n0.10000000000000009
C10	#choice[1,4]
o16	#-
o3	# /
o2	#*
n3.0
v1	#income[1]
o2	#*
o5	#^
v8	#price[4]
n0.8999999999999999
o54	# sumlist
6	# (n)
o2	#*
n2.0
o5	#^
v4	#price[0]
n0.10000000000000009
o2	#*
n3.0
o5	#^
v5	#price[1]
n0.10000000000000009
o5	#^
v6	#price[2]
n0.10000000000000009
o5	#^
v7	#price[3]
n0.10000000000000009
o2	#*
n3.0
o5	#^
v8	#price[4]
n0.10000000000000009
o2	#*
n2.0
o5	#^
v9	#price[5]
n0.10000000000000009
C11	#choice[1,5]
o16	#-
o3	# /
o2	#*
n2.0
v1	#income[1]
o2	#*
o5	#^
v9	#price[5]
n0.8999999999999999
o54	# sumlist
6	# (n)
o2	#*
n2.0
o5	#^
v4	#price[0]
n0.10000000000000009
o2	#*
n3.0
o5	#^
v5	#price[1]
n0.10000000000000009
o5	#^
v6	#price[2]
n0.10000000000000009
o5	#^
v7	#price[3]
n0.10000000000000009
o2	#*
n3.0
o5	#^
v8	#price[4]
n0.10000000000000009
o2	#*
n2.0
o5	#^
v9	#price[5]
n0.10000000000000009
C12	#choice[2,0]
o16	#-
o3	# /
o2	#*
n3.0
v2	#income[2]
o2	#*
o5	#^
v4	#price[0]
n1.2
o54	# sumlist
6	# (n)
o2	#*
n3.0
o5	#^
v4	#price[0]
n-0.19999999999999996
o2	#*
n4.0
o5	#^
v5	#price[1]
n-0.19999999999999996
o2	#*
n2.0
o5	#^
v6	#price[2]
n-0.19999999999999996
o2	#*
n2.0
o5	#^
v7	#price[3]
n-0.19999999999999996
o2	#*
n4.0
o5	#^
v8	#price[4]
n-0.19999999999999996
o2	#*
n3.0
o5	#^
v9	#price[5]
n-0.19999999999999996
C13	#choice[2,1]
o16	#-
o3	# /
o2	#*
n4.0
v2	#income[2]
o2	#*
o5	#^
v5	#price[1]
n1.2
o54	# sumlist
6	# (n)
o2	#*
n3.0
o5	#^
v4	#price[0]
n-0.19999999999999996
o2	#*
n4.0
o5	#^
v5	#price[1]
n-0.19999999999999996
o2	#*
n2.0
o5	#^
v6	#price[2]
n-0.19999999999999996
o2	#*
n2.0
o5	#^
v7	#price[3]
n-0.19999999999999996
o2	#*
n4.0
o5	#^
v8	#price[4]
n-0.19999999999999996
o2	#*
n3.0
o5	#^
v9	#price[5]
n-0.19999999999999996
C14	#choice[2,2]
o16	#-
o3	# /
o2	#*
n2.0
v2	#income[2]
o2	#*
o5	#^
v6	#price[2]
n1.2
o54	# sumlist
6	# (n)
o2	#*
n3.0
o5	#^
v4	#price[0]
n-0.19999999999999996
o2	#*
n4.0
o5	#^
v5	#price[1]
n-0.19999999999999996
o2	#*
n2.0
o5	#^
v6	#price[2]
n-0.19999999999999996
o2	#*
n2.0
o5	#^
v7	#price[3]
n-0.19999999999999996
o2	#*
n4.0
o5	#^
v8	#price[4]
n-0.19999999999999996
o2	#*
n3.0
o5	#^
v9	#price[5]
n-0.19999999999999996
C15	#choice[2,3]
o16	#-
o3	# /
o2	#*
n2.0
v2	#income[2]
o2	#*
o5	#^
v7	#price[3]
n1.2
o54	# sumlist
6	# (n)
o2	#*
n3.0
o5	#^
v4	#price[0]
n-0.19999999999999996
o2	#*
n4.0
o5	#^
v5	#price[1]
n-0.19999999999999996
o2	#*
n2.0
o5	#^
v6	#price[2]
n-0.19999999999999996
o2	#*
n2.0
o5	#^
v7	#price[3]
n-0.19999999999999996
o2	#*
n4.0
o5	#^
v8	#price[4]
n-0.19999999999999996
o2	#*
n3.0
o5	#^
v9	#price[5]
n-0.19999999999999996
C16	#choice[2,4]
o16	#-
o3	# /
o2	#*
n4.0
v2	#income[2]
o2	#*
o5	#^
v8	#price[4]
n1.2
o54	# sumlist
6	# (n)
o2	#*
n3.0
o5	#^
v4	#price[0]
n-0.19999999999999996
o2	#*
n4.0
o5	#^
v5	#price[1]
n-0.19999999999999996
o2	#*
n2.0
o5	#^
v6	#price[2]
n-0.19999999999999996
o2	#*
n2.0
o5	#^
v7	#price[3]
n-0.19999999999999996
o2	#*
n4.0
o5	#^
v8	#price[4]
n-0.19999999999999996
o2	#*
n3.0
o5	#^
v9	#price[5]
n-0.19999999999999996
C17	#choice[2,5]
o16	#-
o3	# /
o2	#*
n3.0
v2	#income[2]
o2	#*
o5	#^
v9	#price[5]
n1.2
o54	# sumlist
6	# (n)
o2	#*
n3.0
o5	#^
v4	#price[0]
n-0.19999999999999996
o2	#*
n4.0
o5	#^
v5	#price[1]
n-0.19999999999999996
o2	#*
n2.0
o5	#^
v6	#price[2]
n-0.19999999999999996
o2	#*
n2.0
o5	#^
v7	#price[3]
n-0.19999999999999996
o2	#*
n4.0
o5	#^
v8	#price[4]
n-0.19999999999999996
o2	#*
n3.0
o5	#^
v9	#price[5]
n-0.19999999999999996
C18	#choice[3,0]
o16	#-
o3	# /
o2	#*
n4.0
v3	#income[3]
o2	#*
o5	#^
v4	#price[0]
n1.5
o54	# sumlist
6	# (n)
o2	#*
n4.0
o5	#^
v4	#price[0]
n-0.5
o2	#*
n5.0
o5	#^
v5	#price[1]
n-0.5
o2	#*
n3.0
o5	#^
v6	#price[2]
n-0.5
o2	#*
n3.0
o5	#^
v7	#price[3]
n-0.5
o2	#*
n5.0
o5	#^
v8	#price[4]
n-0.5
o2	#*
n4.0
o5	#^
v9	#price[5]
n-0.5
C19	#choice[3,1]
o16	#-
o3	# /
o2	#*
n5.0
v3	#income[3]
o2	#*
o5	#^
v5	#price[1]
n1.5
o54	# sumlist
6	# (n)
o2	#*
n4.0
o5	#^
v4	#price[0]
n-0.5
o2	#*
n5.0
o5	#^
v5	#price[1]
n-0.5
o2	#*
n3.0
o5	#^
v6	#price[2]
n-0.5
o2	#*
n3.0
o5	#^
v7	#price[3]
n-0.5
o2	#*
n5.0
o5	#^
v8	#price[4]
n-0.5
o2	#*
n4.0
o5	#^
v9	#price[5]
n-0.5
C20	#choice[3,2]
o16	#-
o3	# /
o2	#*
n3.0
v3	#income[3]
o2	#*
o5	#^
v6	#price[2]
n1.5
o54	# sumlist
6	# (n)
o2	#*
n4.0
o5	#^
v4	#price[0]
n-0.5
o2	#*
n5.0
o5	#^
v5	#price[1]
n-0.5
o2	#*
n3.0
o5	#^
v6	#price[2]
n-0.5
o2	#*
n3.0
o5	#^
v7	#price[3]
n-0.5
o2	#*
n5.0
o5	#^
v8	#price[4]
n-0.5
o2	#*
n4.0
o5	#^
v9	#price[5]
n-0.5
C21	#choice[3,3]
o16	#-
o3	# /
o2	#*
n3.0
v3	#income[3]
o2	#*
o5	#^
v7	#price[3]
n1.5
o54	# sumlist
6	# (n)
o2	#*
n4.0
o5	#^
v4	#price[0]
n-0.5
o2	#*
n5.0
o5	#^
v5	#price[1]
n-0.5
o2	#*
n3.0
o5	#^
v6	#price[2]
n-0.5
o2	#*
n3.0
o5	#^
v7	#price[3]
n-0.5
o2	#*
n5.0
o5	#^
v8	#price[4]
n-0.5
o2	#*
n4.0
o5	#^
v9	#price[5]
n-0.5
C22	#choice[3,4]
o16	#-
o3	# /
o2	#*
n5.0
v3	#income[3]
o2	#*
o5	#^
v8	#price[4]
n1.5
o54	# sumlist
6	# (n)
o2	#*
n4.0
o5	#^
v4	#price[0]
n-0.5
o2	#*
n5.0
o5	#^
v5	#price[1]
n-0.5
o2	#*
n3.0
o5	#^
v6	#price[2]
n-0.5
o2	#*
n3.0
o5	#^
v7	#price[3]
n-0.5
o2	#*
n5.0
o5	#^
v8	#price[4]
n-0.5
o2	#*
n4.0
o5	#^
v9	#price[5]
n-0.5
C23	#choice[3,5]
o16	#-
o3	# /
o2	#*
n4.0
v3	#income[3]
o2	#*
o5	#^
v9	#price[5]
n1.5
o54	# sumlist
6	# (n)
o2	#*
n4.0
o5	#^
v4	#price[0]
n-0.5
o2	#*
n5.0
o5	#^
v5	#price[1]
n-0.5
o2	#*
n3.0
o5	#^
v6	#price[2]
n-0.5
o2	#*
n3.0
o5	#^
v7	#price[3]
n-0.5
o2	#*
n5.0
o5	#^
v8	#price[4]
n-0.5
o2	#*
n4.0
o5	#^
v9	#price[5]
n-0.5
C24	#budget[0]
n0
C25	#budget[1]
n0
C26	#budget[2]
n0
C27	#budget[3]
n0
C28	#market[0]
n0
C29	#market[1]
n0
C30	#market[2]
n0
C31	#market[3]
n0
C32	#market[4]
n0
C33	#market[5]
n0
C34	#numeraire
n0
x0	# initial guess
r	#35 ranges (rhs's)
4 0	#choice[0,0]
4 0	#choice[0,1]
4 0	#choice[0,2]
4 0	#choice[0,3]
4 0	#choice[0,4]
4 0	#choice[0,5]
4 0	#choice[1,0]
4 0	#choice[1,1]
4 0	#choice[1,2]
4 0	#choice[1,3]
4 0	#choice[1,4]
4 0	#choice[1,5]
4 0	#choice[2,0]
4 0	#choice[2,1]
4 0	#choice[2,2]
4 0	#choice[2,3]
4 0	#choice[2,4]
4 0	#choice[2,5]
4 0	#choice[3,0]
4 0	#choice[3,1]
4 0	#choice[3,2]
4 0	#choice[3,3]
4 0	#choice[3,4]
4 0	#choice[3,5]
4 0	#budget[0]
4 0	#budget[1]
4 0	#budget[2]
4 0	#budget[3]
4 150.0	#market[0]
4 160.0	#market[1]
4 170.0	#market[2]
4 180.0	#market[3]
4 120.0	#market[4]
4 200.0	#market[5]
4 1	#numeraire
b	#34 bounds (on variables)
3	#income[0]
3	#income[1]
3	#income[2]
3	#income[3]
3	#price[0]
3	#price[1]
3	#price[2]
3	#price[3]
3	#price[4]
3	#price[5]
3	#demand[0,0]
3	#demand[0,1]
3	#demand[0,2]
3	#demand[0,3]
3	#demand[0,4]
3	#demand[0,5]
3	#demand[1,0]
3	#demand[1,1]
3	#demand[1,2]
3	#demand[1,3]
3	#demand[1,4]
3	#demand[1,5]
3	#demand[2,0]
3	#demand[2,1]
3	#demand[2,2]
3	#demand[2,3]
3	#demand[2,4]
3	#demand[2,5]
3	#demand[3,0]
3	#demand[3,1]
3	#demand[3,2]
3	#demand[3,3]
3	#demand[3,4]
3	#demand[3,5]
k33	#intermediate Jacobian column lengths
7
14
21
28
57
85
113
141
169
197
199
201
203
205
207
209
211
213
215
217
219
221
223
225
227
229
231
233
235
237
239
241
243
J0 8	#choice[0,0]
0 0
4 0
5 0
6 0
7 0
8 0
9 0
10 1
J1 8	#choice[0,1]
0 0
4 0
5 0
6 0
7 0
8 0
9 0
11 1
J2 8	#choice[0,2]
0 0
4 0
5 0
6 0
7 0
8 0
9 0
12 1
J3 8	#choice[0,3]
0 0
4 0
5 0
6 0
7 0
8 0
9 0
13 1
J4 8	#choice[0,4]
0 0
4 0
5 0
6 0
7 0
8 0
9 0
14 1
J5 8	#choice[0,5]
0 0
4 0
5 0
6 0
7 0
8 0
9 0
15 1
J6 8	#choice[1,0]
1 0
4 0
5 0
6 0
7 0
8 0
9 0
16 1
J7 8	#choice[1,1]
1 0
4 0
5 0
6 0
7 0
8 0
9 0
17 1
J8 8	#choice[1,2]
1 0
4 0
5 0
6 0
7 0
8 0
9 0
18 1
J9 8	#choice[1,3]
1 0
4 0
5 0
6 0
7 0
8 0
9 0
19 1
J10 8	#choice[1,4]
1 0
4 0
5 0
6 0
7 0
8 0
9 0
20 1
J11 8	#choice[1,5]
1 0
4 0
5 0
6 0
7 0
8 0
9 0
21 1
J12 8	#choice[2,0]
2 0
4 0
5 0
6 0
7 0
8 0
9 0
22 1
J13 8	#choice[2,1]
2 0
4 0
5 0
6 0
7 0
8 0
9 0
23 1
J14 8	#choice[2,2]
2 0
4 0
5 0
6 0
7 0
8 0
9 0
24 1
J15 8	#choice[2,3]
2 0
4 0
5 0
6 0
7 0
8 0
9 0
25 1
J16 8	#choice[2,4]
2 0
4 0
5 0
6 0
7 0
8 0
9 0
26 1
J17 8	#choice[2,5]
2 0
4 0
5 0
6 0
7 0
8 0
9 0
27 1
J18 8	#choice[3,0]
3 0
4 0
5 0
6 0
7 0
8 0
9 0
28 1
J19 8	#choice[3,1]
3 0
4 0
5 0
6 0
7 0
8 0
9 0
29 1
J20 8	#choice[3,2]
3 0
4 0
5 0
6 0
7 0
8 0
9 0
30 1
J21 8	#choice[3,3]
3 0
4 0
5 0
6 0
7 0
8 0
9 0
31 1
J22 8	#choice[3,4]
3 0
4 0
5 0
6 0
7 0
8 0
9 0
32 1
J23 8	#choice[3,5]
3 0
4 0
5 0
6 0
7 0
8 0
9 0
33 1
J24 7	#budget[0]
0 1
4 -10.0
5 -30.0
6 -50.0
7 -70.0
8 -20.0
9 -40.0
J25 7	#budget[1]
1 1
4 -40.0
5 -60.0
6 -10.0
7 -30.0
8 -50.0
9 -70.0
J26 7	#budget[2]
2 1
4 -70.0
5 -20.0
6 -40.0
7 -60.0
8 -10.0
9 -30.0
J27 7	#budget[3]
3 1
4 -30.0
5 -50.0
6 -70.0
7 -20.0
8 -40.0
9 -60.0
J28 4	#market[0]
10 1
16 1
22 1
28 1
J29 4	#market[1]
11 1
17 1
23 1
29 1
J30 4	#market[2]
12 1
18 1
24 1
30 1
J31 4	#market[3]
13 1
19 1
25 1
31 1
J32 4	#market[4]
14 1
20 1
26 1
32 1
J33 4	#market[5]
15 1
21 1
27 1
33 1
J34 1	#numeraire
4 1
