g3 1 1 0	# problem diode_ladder
 12 12 0 0 12 	# vars, constraints, objectives, ranges, eqns
 12 0 0 0 0 0	# nonlinear constrs, objs; ccons: lin, nonlin, nd, nzlb
 0 0	# network constraints: nonlinear, linear
 12 0 0 	# nonlinear vars in constraints, objectives, both
 0 0 0 1	# linear network variables; functions; arith, flags
 0 0 0 0 0 	# discrete variables: binary, integer, nonlinear (b,c,o)
 34 0 	# nonzeros in Jacobian, obj. gradient
 11 5	# max name lengths: constraints, variables
 0 0 0 0 0	# common exprs: b,c,o,c1,o1
C0	#current[1]
o16	#-
o2	#*
n1e-12
o44	#exp
o2	#*
n38.46153846153846
v0	#v[1]
C1	#current[2]
o16	#-
o2	#*
n1e-12
o44	#exp
o2	#*
n38.46153846153846
v1	#v[2]
C2	#current[3]
o16	#-
o2	#*
n1e-12
o44	#exp
o2	#*
n38.46153846153846
v2	#v[3]
C3	#current[4]
o16	#-
o2	#*
n1e-12
o44	#exp
o2	#*
n38.46153846153846
v3	#v[4]
C4	#current[5]
o16	#-
o2	#*
n1e-12
o44	#exp
o2	#*
n38.46153846153846
v4	#v[5]
C5	#current[6]
o16	#-
o2	#*
n1e-12
o44	#exp
o2	#*
n38.46153846153846
v5	#v[6]
C6	#current[7]
o16	#-
o2	#*
n1e-12
o44	#exp
o2	#*
n38.46153846153846
v6	#v[7]
C7	#current[8]
o16	#-
o2	#*
n1e-12
o44	#exp
o2	#*
n38.46153846153846
v7	#v[8]
C8	#current[9]
o16	#-
o2	#*
n1e-12
o44	#exp
o2	#*
n38.46153846153846
v8	#v[9]
C9	#current[10]
o16	#-
o2	#*
n1e-12
o44	#exp
o2	#*
n38.46153846153846
v9	#v[10]
C10	#current[11]
o16	#-
o2	#*
n1e-12
o44	#exp
o2	#*
n38.46153846153846
v10	#v[11]
C11	#current[12]
o2	#*
n-1e-12
o44	#exp
o2	#*
n38.46153846153846
v11	#v[12]
x12	# initial guess
0 24	#v[1]
1 24	#v[2]
2 24	#v[3]
3 24	#v[4]
4 24	#v[5]
5 24	#v[6]
6 24	#v[7]
7 24	#v[8]
8 24	#v[9]
9 24	#v[10]
10 24	#v[11]
11 24	#v[12]
r	#12 ranges (rhs's)
4 -2.4000000000010004	#current[1]
4 -1e-12	#current[2]
4 -1e-12	#current[3]
4 -1e-12	#current[4]
4 -1e-12	#current[5]
4 -1e-12	#current[6]
4 -1e-12	#current[7]
4 -1e-12	#current[8]
4 -1e-12	#current[9]
4 -1e-12	#current[10]
4 -1e-12	#current[11]
4 -1e-12	#current[12]
b	#12 bounds (on variables)
3	#v[1]
3	#v[2]
3	#v[3]
3	#v[4]
3	#v[5]
3	#v[6]
3	#v[7]
3	#v[8]
3	#v[9]
3	#v[10]
3	#v[11]
3	#v[12]
k11	#intermediate Jacobian column lengths
2
5
8
11
14
17
20
23
26
29
32
J0 2	#current[1]
0 -0.2
1 0.1
J1 3	#current[2]
0 0.1
1 -0.2
2 0.1
J2 3	#current[3]
1 0.1
2 -0.2
3 0.1
J3 3	#current[4]
2 0.1
3 -0.2
4 0.1
J4 3	#current[5]
3 0.1
4 -0.2
5 0.1
J5 3	#current[6]
4 0.1
5 -0.2
6 0.1
J6 3	#current[7]
5 0.1
6 -0.2
7 0.1
J7 3	#current[8]
6 0.1
7 -0.2
8 0.1
J8 3	#current[9]
7 0.1
8 -0.2
9 0.1
J9 3	#current[10]
8 0.1
9 -0.2
10 0.1
J10 3	#current[11]
9 0.1
10 -0.2
11 0.1
J11 2	#current[12]
10 0.1
11 -0.1
