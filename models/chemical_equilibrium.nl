g3 1 1 0	# problem chemical_equilibrium
 5 3 1 0 3 	# vars, constraints, objectives, ranges, eqns
 0 1 0 0 0 0	# nonlinear constrs, objs; ccons: lin, nonlin, nd, nzlb
 0 0	# network constraints: nonlinear, linear
 0 5 0 	# nonlinear vars in constraints, objectives, both
 0 0 0 1	# linear network variables; functions; arith, flags
 0 0 0 0 0 	# discrete variables: binary, integer, nonlinear (b,c,o)
 9 5 	# nonzeros in Jacobian, obj. gradient
 8 10	# max name lengths: constraints, variables
 0 0 0 0 0	# common exprs: b,c,o,c1,o1
C0	#atoms[C]
n0
C1	#atoms[H]
n0
C2	#atoms[O]
n0
O0 0	#gibbs
o54	# sumlist
5	# (n)
o2	#*
v0	#moles[CH4]
o0	#+
o43	#log
o3	# /
v0	#moles[CH4]
o54	# sumlist
5	# (n)
v0	#moles[CH4]
v1	#moles[H2O]
v2	#moles[CO]
v3	#moles[CO2]
v4	#moles[H2]
n2.3
o2	#*
v1	#moles[H2O]
o0	#+
o43	#log
o3	# /
v1	#moles[H2O]
o54	# sumlist
5	# (n)
v0	#moles[CH4]
v1	#moles[H2O]
v2	#moles[CO]
v3	#moles[CO2]
v4	#moles[H2]
n-23.2
o2	#*
v2	#moles[CO]
o0	#+
o43	#log
o3	# /
v2	#moles[CO]
o54	# sumlist
5	# (n)
v0	#moles[CH4]
v1	#moles[H2O]
v2	#moles[CO]
v3	#moles[CO2]
v4	#moles[H2]
n-24.1
o2	#*
v3	#moles[CO2]
o0	#+
o43	#log
o3	# /
v3	#moles[CO2]
o54	# sumlist
5	# (n)
v0	#moles[CH4]
v1	#moles[H2O]
v2	#moles[CO]
v3	#moles[CO2]
v4	#moles[H2]
n-47.6
o2	#*
v4	#moles[H2]
o43	#log
o3	# /
v4	#moles[H2]
o54	# sumlist
5	# (n)
v0	#moles[CH4]
v1	#moles[H2O]
v2	#moles[CO]
v3	#moles[CO2]
v4	#moles[H2]
x0	# initial guess
r	#3 ranges (rhs's)
4 2	#atoms[C]
4 14	#atoms[H]
4 3	#atoms[O]
b	#5 bounds (on variables)
3	#moles[CH4]
3	#moles[H2O]
3	#moles[CO]
3	#moles[CO2]
3	#moles[H2]
k4	#intermediate Jacobian column lengths
2
4
6
8
J0 3	#atoms[C]
0 1
2 1
3 1
J1 3	#atoms[H]
0 4
1 2
4 2
J2 3	#atoms[O]
1 1
2 1
3 2
G0 5	#gibbs
0 0
1 0
2 0
3 0
4 0
