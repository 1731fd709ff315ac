g3 1 1 0	# problem worked_example
 2 2 0 0 1 	# vars, constraints, objectives, ranges, eqns
 1 0 0 0 0 0	# nonlinear constrs, objs; ccons: lin, nonlin, nd, nzlb
 0 0	# network constraints: nonlinear, linear
 2 0 0 	# nonlinear vars in constraints, objectives, both
 0 0 0 1	# linear network variables; functions; arith, flags
 0 0 0 0 0 	# discrete variables: binary, integer, nonlinear (b,c,o)
 4 0 	# nonzeros in Jacobian, obj. gradient
 1 2	# max name lengths: constraints, variables
 0 0 0 0 0	# common exprs: b,c,o,c1,o1
C0	#b
o54	# sumlist
3	# (n)
o5	#^
v0	#x1
n2
o16	#-
o2	#*
v0	#x1
v1	#x2
o5	#^
v1	#x2
n2
C1	#a
n0
x2	# initial guess
0 8	#x1
1 -8	#x2
r	#2 ranges (rhs's)
1 6	#b
4 4.32	#a
b	#2 bounds (on variables)
3	#x1
3	#x2
k1	#intermediate Jacobian column lengths
2
J0 2	#b
0 4
1 -2
J1 2	#a
0 1
1 1
