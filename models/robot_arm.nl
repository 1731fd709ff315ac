g3 1 1 0	# problem robot_arm
 6 2 1 0 2 	# vars, constraints, objectives, ranges, eqns
 2 1 0 0 0 0	# nonlinear constrs, objs; ccons: lin, nonlin, nd, nzlb
 0 0	# network constraints: nonlinear, linear
 6 6 6 	# nonlinear vars in constraints, objectives, both
 0 0 0 1	# linear network variables; functions; arith, flags
 0 0 0 0 0 	# discrete variables: binary, integer, nonlinear (b,c,o)
 12 6 	# nonzeros in Jacobian, obj. gradient
 6 7	# max name lengths: constraints, variables
 0 0 0 0 0	# common exprs: b,c,o,c1,o1
C0	#reach
o54	# sumlist
6	# (n)
o46	#cos
v0	#bend[0]
o46	#cos
o0	#+
v0	#bend[0]
v1	#bend[1]
o46	#cos
o54	# sumlist
3	# (n)
v0	#bend[0]
v1	#bend[1]
v2	#bend[2]
o46	#cos
o54	# sumlist
4	# (n)
v0	#bend[0]
v1	#bend[1]
v2	#bend[2]
v3	#bend[3]
o46	#cos
o54	# sumlist
5	# (n)
v0	#bend[0]
v1	#bend[1]
v2	#bend[2]
v3	#bend[3]
v4	#bend[4]
o46	#cos
o54	# sumlist
6	# (n)
v0	#bend[0]
v1	#bend[1]
v2	#bend[2]
v3	#bend[3]
v4	#bend[4]
v5	#bend[5]
C1	#level
o54	# sumlist
6	# (n)
o41	#sin
v0	#bend[0]
o41	#sin
o0	#+
v0	#bend[0]
v1	#bend[1]
o41	#sin
o54	# sumlist
3	# (n)
v0	#bend[0]
v1	#bend[1]
v2	#bend[2]
o41	#sin
o54	# sumlist
4	# (n)
v0	#bend[0]
v1	#bend[1]
v2	#bend[2]
v3	#bend[3]
o41	#sin
o54	# sumlist
5	# (n)
v0	#bend[0]
v1	#bend[1]
v2	#bend[2]
v3	#bend[3]
v4	#bend[4]
o41	#sin
o54	# sumlist
6	# (n)
v0	#bend[0]
v1	#bend[1]
v2	#bend[2]
v3	#bend[3]
v4	#bend[4]
v5	#bend[5]
O0 0	#effort
o54	# sumlist
6	# (n)
o5	#^
v0	#bend[0]
n2
o5	#^
v1	#bend[1]
n2
o5	#^
v2	#bend[2]
n2
o5	#^
v3	#bend[3]
n2
o5	#^
v4	#bend[4]
n2
o5	#^
v5	#bend[5]
n2
x0	# initial guess
r	#2 ranges (rhs's)
4 3.0	#reach
4 0	#level
b	#6 bounds (on variables)
0 -2 2	#bend[0]
0 -2 2	#bend[1]
0 -2 2	#bend[2]
0 -2 2	#bend[3]
0 -2 2	#bend[4]
0 -2 2	#bend[5]
k5	#intermediate Jacobian column lengths
2
4
6
8
10
J0 6	#reach
0 0
1 0
2 0
3 0
4 0
5 0
J1 6	#level
0 0
1 0
2 0
3 0
4 0
5 0
G0 6	#effort
0 0
1 0
2 0
3 0
4 0
5 0
