g3 1 1 0	# problem sphere_points
 60 20 1 0 20 	# vars, constraints, objectives, ranges, eqns
 20 1 0 0 0 0	# nonlinear constrs, objs; ccons: lin, nonlin, nd, nzlb
 0 0	# network constraints: nonlinear, linear
 60 60 60 	# nonlinear vars in constraints, objectives, both
 0 0 0 1	# linear network variables; functions; arith, flags
 0 0 0 0 0 	# discrete variables: binary, integer, nonlinear (b,c,o)
 60 60 	# nonzeros in Jacobian, obj. gradient
 13 7	# max name lengths: constraints, variables
 0 0 0 0 0	# common exprs: b,c,o,c1,o1
C0	#on_sphere[0]
o54	# sumlist
3	# (n)
o5	#^
v0	#p[0,0]
n2
o5	#^
v1	#p[0,1]
n2
o5	#^
v2	#p[0,2]
n2
C1	#on_sphere[1]
o54	# sumlist
3	# (n)
o5	#^
v3	#p[1,0]
n2
o5	#^
v4	#p[1,1]
n2
o5	#^
v5	#p[1,2]
n2
C2	#on_sphere[2]
o54	# sumlist
3	# (n)
o5	#^
v6	#p[2,0]
n2
o5	#^
v7	#p[2,1]
n2
o5	#^
v8	#p[2,2]
n2
C3	#on_sphere[3]
o54	# sumlist
3	# (n)
o5	#^
v9	#p[3,0]
n2
o5	#^
v10	#p[3,1]
n2
o5	#^
v11	#p[3,2]
n2
C4	#on_sphere[4]
o54	# sumlist
3	# (n)
o5	#^
v12	#p[4,0]
n2
o5	#^
v13	#p[4,1]
n2
o5	#^
v14	#p[4,2]
n2
C5	#on_sphere[5]
o54	# sumlist
3	# (n)
o5	#^
v15	#p[5,0]
n2
o5	#^
v16	#p[5,1]
n2
o5	#^
v17	#p[5,2]
n2
C6	#on_sphere[6]
o54	# sumlist
3	# (n)
o5	#^
v18	#p[6,0]
n2
o5	#^
v19	#p[6,1]
n2
o5	#^
v20	#p[6,2]
n2
C7	#on_sphere[7]
o54	# sumlist
3	# (n)
o5	#^
v21	#p[7,0]
n2
o5	#^
v22	#p[7,1]
n2
o5	#^
v23	#p[7,2]
n2
C8	#on_sphere[8]
o54	# sumlist
3	# (n)
o5	#^
v24	#p[8,0]
n2
o5	#^
v25	#p[8,1]
n2
o5	#^
v26	#p[8,2]
n2
C9	#on_sphere[9]
o54	# sumlist
3	# (n)
o5	#^
v27	#p[9,0]
n2
o5	#^
v28	#p[9,1]
n2
o5	#^
v29	#p[9,2]
n2
C10	#on_sphere[10]
o54	# sumlist
3	# (n)
o5	#^
v30	#p[10,0]
n2
o5	#^
v31	#p[10,1]
n2
o5	#^
v32	#p[10,2]
n2
C11	#on_sphere[11]
o54	# sumlist
3	# (n)
o5	#^
v33	#p[11,0]
n2
o5	#^
v34	#p[11,1]
n2
o5	#^
v35	#p[11,2]
n2
C12	#on_sphere[12]
o54	# sumlist
3	# (n)
o5	#^
v36	#p[12,0]
n2
o5	#^
v37	#p[12,1]
n2
o5	#^
v38	#p[12,2]
n2
C13	#on_sphere[13]
o54	# sumlist
3	# (n)
o5	#^
v39	#p[13,0]
n2
o5	#^
v40	#p[13,1]
n2
o5	#^
v41	#p[13,2]
n2
C14	#on_sphere[14]
o54	# sumlist
3	# (n)
o5	#^
v42	#p[14,0]
n2
o5	#^
v43	#p[14,1]
n2
o5	#^
v44	#p[14,2]
n2
C15	#on_sphere[15]
o54	# sumlist
3	# (n)
o5	#^
v45	#p[15,0]
n2
o5	#^
v46	#p[15,1]
n2
o5	#^
v47	#p[15,2]
n2
C16	#on_sphere[16]
o54	# sumlist
3	# (n)
o5	#^
v48	#p[16,0]
n2
o5	#^
v49	#p[16,1]
n2
o5	#^
v50	#p[16,2]
n2
C17	#on_sphere[17]
o54	# sumlist
3	# (n)
o5	#^
v51	#p[17,0]
n2
o5	#^
v52	#p[17,1]
n2
o5	#^
v53	#p[17,2]
n2
C18	#on_sphere[18]
o54	# sumlist
3	# (n)
o5	#^
v54	#p[18,0]
n2
o5	#^
v55	#p[18,1]
n2
o5	#^
v56	#p[18,2]
n2
C19	#on_sphere[19]
o54	# sumlist
3	# (n)
o5	#^
v57	#p[19,0]
n2
o5	#^
v58	#p[19,1]
n2
o5	#^
v59	#p[19,2]
n2
O0 0	#energy
o54	# sumlist
190	# (n)
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v0	#p[0,0]
o2	#*
n-1
v3	#p[1,0]
n2
o5	#^
o0	#+
v1	#p[0,1]
o2	#*
n-1
v4	#p[1,1]
n2
o5	#^
o0	#+
v2	#p[0,2]
o2	#*
n-1
v5	#p[1,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v0	#p[0,0]
o2	#*
n-1
v6	#p[2,0]
n2
o5	#^
o0	#+
v1	#p[0,1]
o2	#*
n-1
v7	#p[2,1]
n2
o5	#^
o0	#+
v2	#p[0,2]
o2	#*
n-1
v8	#p[2,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v0	#p[0,0]
o2	#*
n-1
v9	#p[3,0]
n2
o5	#^
o0	#+
v1	#p[0,1]
o2	#*
n-1
v10	#p[3,1]
n2
o5	#^
o0	#+
v2	#p[0,2]
o2	#*
n-1
v11	#p[3,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v0	#p[0,0]
o2	#*
n-1
v12	#p[4,0]
n2
o5	#^
o0	#+
v1	#p[0,1]
o2	#*
n-1
v13	#p[4,1]
n2
o5	#^
o0	#+
v2	#p[0,2]
o2	#*
n-1
v14	#p[4,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v0	#p[0,0]
o2	#*
n-1
v15	#p[5,0]
n2
o5	#^
o0	#+
v1	#p[0,1]
o2	#*
n-1
v16	#p[5,1]
n2
o5	#^
o0	#+
v2	#p[0,2]
o2	#*
n-1
v17	#p[5,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v0	#p[0,0]
o2	#*
n-1
v18	#p[6,0]
n2
o5	#^
o0	#+
v1	#p[0,1]
o2	#*
n-1
v19	#p[6,1]
n2
o5	#^
o0	#+
v2	#p[0,2]
o2	#*
n-1
v20	#p[6,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v0	#p[0,0]
o2	#*
n-1
v21	#p[7,0]
n2
o5	#^
o0	#+
v1	#p[0,1]
o2	#*
n-1
v22	#p[7,1]
n2
o5	#^
o0	#+
v2	#p[0,2]
o2	#*
n-1
v23	#p[7,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v0	#p[0,0]
o2	#*
n-1
v24	#p[8,0]
n2
o5	#^
o0	#+
v1	#p[0,1]
o2	#*
n-1
v25	#p[8,1]
n2
o5	#^
o0	#+
v2	#p[0,2]
o2	#*
n-1
v26	#p[8,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v0	#p[0,0]
o2	#*
n-1
v27	#p[9,0]
n2
o5	#^
o0	#+
v1	#p[0,1]
o2	#*
n-1
v28	#p[9,1]
n2
o5	#^
o0	#+
v2	#p[0,2]
o2	#*
n-1
v29	#p[9,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v0	#p[0,0]
o2	#*
n-1
v30	#p[10,0]
n2
o5	#^
o0	#+
v1	#p[0,1]
o2	#*
n-1
v31	#p[10,1]
n2
o5	#^
o0	#+
v2	#p[0,2]
o2	#*
n-1
v32	#p[10,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v0	#p[0,0]
o2	#*
n-1
v33	#p[11,0]
n2
o5	#^
o0	#+
v1	#p[0,1]
o2	#*
n-1
v34	#p[11,1]
n2
o5	#^
o0	#+
v2	#p[0,2]
o2	#*
n-1
v35	#p[11,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v0	#p[0,0]
o2	#*
n-1
v36	#p[12,0]
n2
o5	#^
o0	#+
v1	#p[0,1]
o2	#*
n-1
v37	#p[12,1]
n2
o5	#^
o0	#+
v2	#p[0,2]
o2	#*
n-1
v38	#p[12,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v0	#p[0,0]
o2	#*
n-1
v39	#p[13,0]
n2
o5	#^
o0	#+
v1	#p[0,1]
o2	#*
n-1
v40	#p[13,1]
n2
o5	#^
o0	#+
v2	#p[0,2]
o2	#*
n-1
v41	#p[13,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v0	#p[0,0]
o2	#*
n-1
v42	#p[14,0]
n2
o5	#^
o0	#+
v1	#p[0,1]
o2	#*
n-1
v43	#p[14,1]
n2
o5	#^
o0	#+
v2	#p[0,2]
o2	#*
n-1
v44	#p[14,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v0	#p[0,0]
o2	#*
n-1
v45	#p[15,0]
n2
o5	#^
o0	#+
v1	#p[0,1]
o2	#*
n-1
v46	#p[15,1]
n2
o5	#^
o0	#+
v2	#p[0,2]
o2	#*
n-1
v47	#p[15,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v0	#p[0,0]
o2	#*
n-1
v48	#p[16,0]
n2
o5	#^
o0	#+
v1	#p[0,1]
o2	#*
n-1
v49	#p[16,1]
n2
o5	#^
o0	#+
v2	#p[0,2]
o2	#*
n-1
v50	#p[16,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v0	#p[0,0]
o2	#*
n-1
v51	#p[17,0]
n2
o5	#^
o0	#+
v1	#p[0,1]
o2	#*
n-1
v52	#p[17,1]
n2
o5	#^
o0	#+
v2	#p[0,2]
o2	#*
n-1
v53	#p[17,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v0	#p[0,0]
o2	#*
n-1
v54	#p[18,0]
n2
o5	#^
o0	#+
v1	#p[0,1]
o2	#*
n-1
v55	#p[18,1]
n2
o5	#^
o0	#+
v2	#p[0,2]
o2	#*
n-1
v56	#p[18,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v0	#p[0,0]
o2	#*
n-1
v57	#p[19,0]
n2
o5	#^
o0	#+
v1	#p[0,1]
o2	#*
n-1
v58	#p[19,1]
n2
o5	#^
o0	#+
v2	#p[0,2]
o2	#*
n-1
v59	#p[19,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v3	#p[1,0]
o2	#*
n-1
v6	#p[2,0]
n2
o5	#^
o0	#+
v4	#p[1,1]
o2	#*
n-1
v7	#p[2,1]
n2
o5	#^
o0	#+
v5	#p[1,2]
o2	#*
n-1
v8	#p[2,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v3	#p[1,0]
o2	#*
n-1
v9	#p[3,0]
n2
o5	#^
o0	#+
v4	#p[1,1]
o2	#*
n-1
v10	#p[3,1]
n2
o5	#^
o0	#+
v5	#p[1,2]
o2	#*
n-1
v11	#p[3,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v3	#p[1,0]
o2	#*
n-1
v12	#p[4,0]
n2
o5	#^
o0	#+
v4	#p[1,1]
o2	#*
n-1
v13	#p[4,1]
n2
o5	#^
o0	#+
v5	#p[1,2]
o2	#*
n-1
v14	#p[4,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v3	#p[1,0]
o2	#*
n-1
v15	#p[5,0]
n2
o5	#^
o0	#+
v4	#p[1,1]
o2	#*
n-1
v16	#p[5,1]
n2
o5	#^
o0	#+
v5	#p[1,2]
o2	#*
n-1
v17	#p[5,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v3	#p[1,0]
o2	#*
n-1
v18	#p[6,0]
n2
o5	#^
o0	#+
v4	#p[1,1]
o2	#*
n-1
v19	#p[6,1]
n2
o5	#^
o0	#+
v5	#p[1,2]
o2	#*
n-1
v20	#p[6,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v3	#p[1,0]
o2	#*
n-1
v21	#p[7,0]
n2
o5	#^
o0	#+
v4	#p[1,1]
o2	#*
n-1
v22	#p[7,1]
n2
o5	#^
o0	#+
v5	#p[1,2]
o2	#*
n-1
v23	#p[7,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v3	#p[1,0]
o2	#*
n-1
v24	#p[8,0]
n2
o5	#^
o0	#+
v4	#p[1,1]
o2	#*
n-1
v25	#p[8,1]
n2
o5	#^
o0	#+
v5	#p[1,2]
o2	#*
n-1
v26	#p[8,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v3	#p[1,0]
o2	#*
n-1
v27	#p[9,0]
n2
o5	#^
o0	#+
v4	#p[1,1]
o2	#*
n-1
v28	#p[9,1]
n2
o5	#^
o0	#+
v5	#p[1,2]
o2	#*
n-1
v29	#p[9,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v3	#p[1,0]
o2	#*
n-1
v30	#p[10,0]
n2
o5	#^
o0	#+
v4	#p[1,1]
o2	#*
n-1
v31	#p[10,1]
n2
o5	#^
o0	#+
v5	#p[1,2]
o2	#*
n-1
v32	#p[10,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v3	#p[1,0]
o2	#*
n-1
v33	#p[11,0]
n2
o5	#^
o0	#+
v4	#p[1,1]
o2	#*
n-1
v34	#p[11,1]
n2
o5	#^
o0	#+
v5	#p[1,2]
o2	#*
n-1
v35	#p[11,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v3	#p[1,0]
o2	#*
n-1
v36	#p[12,0]
n2
o5	#^
o0	#+
v4	#p[1,1]
o2	#*
n-1
v37	#p[12,1]
n2
o5	#^
o0	#+
v5	#p[1,2]
o2	#*
n-1
v38	#p[12,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v3	#p[1,0]
o2	#*
n-1
v39	#p[13,0]
n2
o5	#^
o0	#+
v4	#p[1,1]
o2	#*
n-1
v40	#p[13,1]
n2
o5	#^
o0	#+
v5	#p[1,2]
o2	#*
n-1
v41	#p[13,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v3	#p[1,0]
o2	#*
n-1
v42	#p[14,0]
n2
o5	#^
o0	#+
v4	#p[1,1]
o2	#*
n-1
v43	#p[14,1]
n2
o5	#^
o0	#+
v5	#p[1,2]
o2	#*
n-1
v44	#p[14,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v3	#p[1,0]
o2	#*
n-1
v45	#p[15,0]
n2
o5	#^
o0	#+
v4	#p[1,1]
o2	#*
n-1
v46	#p[15,1]
n2
o5	#^
o0	#+
v5	#p[1,2]
o2	#*
n-1
v47	#p[15,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v3	#p[1,0]
o2	#*
n-1
v48	#p[16,0]
n2
o5	#^
o0	#+
v4	#p[1,1]
o2	#*
n-1
v49	#p[16,1]
n2
o5	#^
o0	#+
v5	#p[1,2]
o2	#*
n-1
v50	#p[16,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v3	#p[1,0]
o2	#*
n-1
v51	#p[17,0]
n2
o5	#^
o0	#+
v4	#p[1,1]
o2	#*
n-1
v52	#p[17,1]
n2
o5	#^
o0	#+
v5	#p[1,2]
o2	#*
n-1
v53	#p[17,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v3	#p[1,0]
o2	#*
n-1
v54	#p[18,0]
n2
o5	#^
o0	#+
v4	#p[1,1]
o2	#*
n-1
v55	#p[18,1]
n2
o5	#^
o0	#+
v5	#p[1,2]
o2	#*
n-1
v56	#p[18,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v3	#p[1,0]
o2	#*
n-1
v57	#p[19,0]
n2
o5	#^
o0	#+
v4	#p[1,1]
o2	#*
n-1
v58	#p[19,1]
n2
o5	#^
o0	#+
v5	#p[1,2]
o2	#*
n-1
v59	#p[19,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v6	#p[2,0]
o2	#*
n-1
v9	#p[3,0]
n2
o5	#^
o0	#+
v7	#p[2,1]
o2	#*
n-1
v10	#p[3,1]
n2
o5	#^
o0	#+
v8	#p[2,2]
o2	#*
n-1
v11	#p[3,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v6	#p[2,0]
o2	#*
n-1
v12	#p[4,0]
n2
o5	#^
o0	#+
v7	#p[2,1]
o2	#*
n-1
v13	#p[4,1]
n2
o5	#^
o0	#+
v8	#p[2,2]
o2	#*
n-1
v14	#p[4,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v6	#p[2,0]
o2	#*
n-1
v15	#p[5,0]
n2
o5	#^
o0	#+
v7	#p[2,1]
o2	#*
n-1
v16	#p[5,1]
n2
o5	#^
o0	#+
v8	#p[2,2]
o2	#*
n-1
v17	#p[5,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v6	#p[2,0]
o2	#*
n-1
v18	#p[6,0]
n2
o5	#^
o0	#+
v7	#p[2,1]
o2	#*
n-1
v19	#p[6,1]
n2
o5	#^
o0	#+
v8	#p[2,2]
o2	#*
n-1
v20	#p[6,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v6	#p[2,0]
o2	#*
n-1
v21	#p[7,0]
n2
o5	#^
o0	#+
v7	#p[2,1]
o2	#*
n-1
v22	#p[7,1]
n2
o5	#^
o0	#+
v8	#p[2,2]
o2	#*
n-1
v23	#p[7,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v6	#p[2,0]
o2	#*
n-1
v24	#p[8,0]
n2
o5	#^
o0	#+
v7	#p[2,1]
o2	#*
n-1
v25	#p[8,1]
n2
o5	#^
o0	#+
v8	#p[2,2]
o2	#*
n-1
v26	#p[8,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v6	#p[2,0]
o2	#*
n-1
v27	#p[9,0]
n2
o5	#^
o0	#+
v7	#p[2,1]
o2	#*
n-1
v28	#p[9,1]
n2
o5	#^
o0	#+
v8	#p[2,2]
o2	#*
n-1
v29	#p[9,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v6	#p[2,0]
o2	#*
n-1
v30	#p[10,0]
n2
o5	#^
o0	#+
v7	#p[2,1]
o2	#*
n-1
v31	#p[10,1]
n2
o5	#^
o0	#+
v8	#p[2,2]
o2	#*
n-1
v32	#p[10,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v6	#p[2,0]
o2	#*
n-1
v33	#p[11,0]
n2
o5	#^
o0	#+
v7	#p[2,1]
o2	#*
n-1
v34	#p[11,1]
n2
o5	#^
o0	#+
v8	#p[2,2]
o2	#*
n-1
v35	#p[11,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v6	#p[2,0]
o2	#*
n-1
v36	#p[12,0]
n2
o5	#^
o0	#+
v7	#p[2,1]
o2	#*
n-1
v37	#p[12,1]
n2
o5	#^
o0	#+
v8	#p[2,2]
o2	#*
n-1
v38	#p[12,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v6	#p[2,0]
o2	#*
n-1
v39	#p[13,0]
n2
o5	#^
o0	#+
v7	#p[2,1]
o2	#*
n-1
v40	#p[13,1]
n2
o5	#^
o0	#+
v8	#p[2,2]
o2	#*
n-1
v41	#p[13,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v6	#p[2,0]
o2	#*
n-1
v42	#p[14,0]
n2
o5	#^
o0	#+
v7	#p[2,1]
o2	#*
n-1
v43	#p[14,1]
n2
o5	#^
o0	#+
v8	#p[2,2]
o2	#*
n-1
v44	#p[14,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v6	#p[2,0]
o2	#*
n-1
v45	#p[15,0]
n2
o5	#^
o0	#+
v7	#p[2,1]
o2	#*
n-1
v46	#p[15,1]
n2
o5	#^
o0	#+
v8	#p[2,2]
o2	#*
n-1
v47	#p[15,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v6	#p[2,0]
o2	#*
n-1
v48	#p[16,0]
n2
o5	#^
o0	#+
v7	#p[2,1]
o2	#*
n-1
v49	#p[16,1]
n2
o5	#^
o0	#+
v8	#p[2,2]
o2	#*
n-1
v50	#p[16,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v6	#p[2,0]
o2	#*
n-1
v51	#p[17,0]
n2
o5	#^
o0	#+
v7	#p[2,1]
o2	#*
n-1
v52	#p[17,1]
n2
o5	#^
o0	#+
v8	#p[2,2]
o2	#*
n-1
v53	#p[17,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v6	#p[2,0]
o2	#*
n-1
v54	#p[18,0]
n2
o5	#^
o0	#+
v7	#p[2,1]
o2	#*
n-1
v55	#p[18,1]
n2
o5	#^
o0	#+
v8	#p[2,2]
o2	#*
n-1
v56	#p[18,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v6	#p[2,0]
o2	#*
n-1
v57	#p[19,0]
n2
o5	#^
o0	#+
v7	#p[2,1]
o2	#*
n-1
v58	#p[19,1]
n2
o5	#^
o0	#+
v8	#p[2,2]
o2	#*
n-1
v59	#p[19,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v9	#p[3,0]
o2	#*
n-1
v12	#p[4,0]
n2
o5	#^
o0	#+
v10	#p[3,1]
o2	#*
n-1
v13	#p[4,1]
n2
o5	#^
o0	#+
v11	#p[3,2]
o2	#*
n-1
v14	#p[4,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v9	#p[3,0]
o2	#*
n-1
v15	#p[5,0]
n2
o5	#^
o0	#+
v10	#p[3,1]
o2	#*
n-1
v16	#p[5,1]
n2
o5	#^
o0	#+
v11	#p[3,2]
o2	#*
n-1
v17	#p[5,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v9	#p[3,0]
o2	#*
n-1
v18	#p[6,0]
n2
o5	#^
o0	#+
v10	#p[3,1]
o2	#*
n-1
v19	#p[6,1]
n2
o5	#^
o0	#+
v11	#p[3,2]
o2	#*
n-1
v20	#p[6,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v9	#p[3,0]
o2	#*
n-1
v21	#p[7,0]
n2
o5	#^
o0	#+
v10	#p[3,1]
o2	#*
n-1
v22	#p[7,1]
n2
o5	#^
o0	#+
v11	#p[3,2]
o2	#*
n-1
v23	#p[7,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v9	#p[3,0]
o2	#*
n-1
v24	#p[8,0]
n2
o5	#^
o0	#+
v10	#p[3,1]
o2	#*
n-1
v25	#p[8,1]
n2
o5	#^
o0	#+
v11	#p[3,2]
o2	#*
n-1
v26	#p[8,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v9	#p[3,0]
o2	#*
n-1
v27	#p[9,0]
n2
o5	#^
o0	#+
v10	#p[3,1]
o2	#*
n-1
v28	#p[9,1]
n2
o5	#^
o0	#+
v11	#p[3,2]
o2	#*
n-1
v29	#p[9,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v9	#p[3,0]
o2	#*
n-1
v30	#p[10,0]
n2
o5	#^
o0	#+
v10	#p[3,1]
o2	#*
n-1
v31	#p[10,1]
n2
o5	#^
o0	#+
v11	#p[3,2]
o2	#*
n-1
v32	#p[10,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v9	#p[3,0]
o2	#*
n-1
v33	#p[11,0]
n2
o5	#^
o0	#+
v10	#p[3,1]
o2	#*
n-1
v34	#p[11,1]
n2
o5	#^
o0	#+
v11	#p[3,2]
o2	#*
n-1
v35	#p[11,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v9	#p[3,0]
o2	#*
n-1
v36	#p[12,0]
n2
o5	#^
o0	#+
v10	#p[3,1]
o2	#*
n-1
v37	#p[12,1]
n2
o5	#^
o0	#+
v11	#p[3,2]
o2	#*
n-1
v38	#p[12,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v9	#p[3,0]
o2	#*
n-1
v39	#p[13,0]
n2
o5	#^
o0	#+
v10	#p[3,1]
o2	#*
n-1
v40	#p[13,1]
n2
o5	#^
o0	#+
v11	#p[3,2]
o2	#*
n-1
v41	#p[13,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v9	#p[3,0]
o2	#*
n-1
v42	#p[14,0]
n2
o5	#^
o0	#+
v10	#p[3,1]
o2	#*
n-1
v43	#p[14,1]
n2
o5	#^
o0	#+
v11	#p[3,2]
o2	#*
n-1
v44	#p[14,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v9	#p[3,0]
o2	#*
n-1
v45	#p[15,0]
n2
o5	#^
o0	#+
v10	#p[3,1]
o2	#*
n-1
v46	#p[15,1]
n2
o5	#^
o0	#+
v11	#p[3,2]
o2	#*
n-1
v47	#p[15,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v9	#p[3,0]
o2	#*
n-1
v48	#p[16,0]
n2
o5	#^
o0	#+
v10	#p[3,1]
o2	#*
n-1
v49	#p[16,1]
n2
o5	#^
o0	#+
v11	#p[3,2]
o2	#*
n-1
v50	#p[16,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v9	#p[3,0]
o2	#*
n-1
v51	#p[17,0]
n2
o5	#^
o0	#+
v10	#p[3,1]
o2	#*
n-1
v52	#p[17,1]
n2
o5	#^
o0	#+
v11	#p[3,2]
o2	#*
n-1
v53	#p[17,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v9	#p[3,0]
o2	#*
n-1
v54	#p[18,0]
n2
o5	#^
o0	#+
v10	#p[3,1]
o2	#*
n-1
v55	#p[18,1]
n2
o5	#^
o0	#+
v11	#p[3,2]
o2	#*
n-1
v56	#p[18,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v9	#p[3,0]
o2	#*
n-1
v57	#p[19,0]
n2
o5	#^
o0	#+
v10	#p[3,1]
o2	#*
n-1
v58	#p[19,1]
n2
o5	#^
o0	#+
v11	#p[3,2]
o2	#*
n-1
v59	#p[19,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v12	#p[4,0]
o2	#*
n-1
v15	#p[5,0]
n2
o5	#^
o0	#+
v13	#p[4,1]
o2	#*
n-1
v16	#p[5,1]
n2
o5	#^
o0	#+
v14	#p[4,2]
o2	#*
n-1
v17	#p[5,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v12	#p[4,0]
o2	#*
n-1
v18	#p[6,0]
n2
o5	#^
o0	#+
v13	#p[4,1]
o2	#*
n-1
v19	#p[6,1]
n2
o5	#^
o0	#+
v14	#p[4,2]
o2	#*
n-1
v20	#p[6,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v12	#p[4,0]
o2	#*
n-1
v21	#p[7,0]
n2
o5	#^
o0	#+
v13	#p[4,1]
o2	#*
n-1
v22	#p[7,1]
n2
o5	#^
o0	#+
v14	#p[4,2]
o2	#*
n-1
v23	#p[7,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v12	#p[4,0]
o2	#*
n-1
v24	#p[8,0]
n2
o5	#^
o0	#+
v13	#p[4,1]
o2	#*
n-1
v25	#p[8,1]
n2
o5	#^
o0	#+
v14	#p[4,2]
o2	#*
n-1
v26	#p[8,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v12	#p[4,0]
o2	#*
n-1
v27	#p[9,0]
n2
o5	#^
o0	#+
v13	#p[4,1]
o2	#*
n-1
v28	#p[9,1]
n2
o5	#^
o0	#+
v14	#p[4,2]
o2	#*
n-1
v29	#p[9,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v12	#p[4,0]
o2	#*
n-1
v30	#p[10,0]
n2
o5	#^
o0	#+
v13	#p[4,1]
o2	#*
n-1
v31	#p[10,1]
n2
o5	#^
o0	#+
v14	#p[4,2]
o2	#*
n-1
v32	#p[10,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v12	#p[4,0]
o2	#*
n-1
v33	#p[11,0]
n2
o5	#^
o0	#+
v13	#p[4,1]
o2	#*
n-1
v34	#p[11,1]
n2
o5	#^
o0	#+
v14	#p[4,2]
o2	#*
n-1
v35	#p[11,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v12	#p[4,0]
o2	#*
n-1
v36	#p[12,0]
n2
o5	#^
o0	#+
v13	#p[4,1]
o2	#*
n-1
v37	#p[12,1]
n2
o5	#^
o0	#+
v14	#p[4,2]
o2	#*
n-1
v38	#p[12,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v12	#p[4,0]
o2	#*
n-1
v39	#p[13,0]
n2
o5	#^
o0	#+
v13	#p[4,1]
o2	#*
n-1
v40	#p[13,1]
n2
o5	#^
o0	#+
v14	#p[4,2]
o2	#*
n-1
v41	#p[13,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v12	#p[4,0]
o2	#*
n-1
v42	#p[14,0]
n2
o5	#^
o0	#+
v13	#p[4,1]
o2	#*
n-1
v43	#p[14,1]
n2
o5	#^
o0	#+
v14	#p[4,2]
o2	#*
n-1
v44	#p[14,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v12	#p[4,0]
o2	#*
n-1
v45	#p[15,0]
n2
o5	#^
o0	#+
v13	#p[4,1]
o2	#*
n-1
v46	#p[15,1]
n2
o5	#^
o0	#+
v14	#p[4,2]
o2	#*
n-1
v47	#p[15,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v12	#p[4,0]
o2	#*
n-1
v48	#p[16,0]
n2
o5	#^
o0	#+
v13	#p[4,1]
o2	#*
n-1
v49	#p[16,1]
n2
o5	#^
o0	#+
v14	#p[4,2]
o2	#*
n-1
v50	#p[16,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v12	#p[4,0]
o2	#*
n-1
v51	#p[17,0]
n2
o5	#^
o0	#+
v13	#p[4,1]
o2	#*
n-1
v52	#p[17,1]
n2
o5	#^
o0	#+
v14	#p[4,2]
o2	#*
n-1
v53	#p[17,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v12	#p[4,0]
o2	#*
n-1
v54	#p[18,0]
n2
o5	#^
o0	#+
v13	#p[4,1]
o2	#*
n-1
v55	#p[18,1]
n2
o5	#^
o0	#+
v14	#p[4,2]
o2	#*
n-1
v56	#p[18,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v12	#p[4,0]
o2	#*
n-1
v57	#p[19,0]
n2
o5	#^
o0	#+
v13	#p[4,1]
o2	#*
n-1
v58	#p[19,1]
n2
o5	#^
o0	#+
v14	#p[4,2]
o2	#*
n-1
v59	#p[19,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v15	#p[5,0]
o2	#*
n-1
v18	#p[6,0]
n2
o5	#^
o0	#+
v16	#p[5,1]
o2	#*
n-1
v19	#p[6,1]
n2
o5	#^
o0	#+
v17	#p[5,2]
o2	#*
n-1
v20	#p[6,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v15	#p[5,0]
o2	#*
n-1
v21	#p[7,0]
n2
o5	#^
o0	#+
v16	#p[5,1]
o2	#*
n-1
v22	#p[7,1]
n2
o5	#^
o0	#+
v17	#p[5,2]
o2	#*
n-1
v23	#p[7,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v15	#p[5,0]
o2	#*
n-1
v24	#p[8,0]
n2
o5	#^
o0	#+
v16	#p[5,1]
o2	#*
n-1
v25	#p[8,1]
n2
o5	#^
o0	#+
v17	#p[5,2]
o2	#*
n-1
v26	#p[8,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v15	#p[5,0]
o2	#*
n-1
v27	#p[9,0]
n2
o5	#^
o0	#+
v16	#p[5,1]
o2	#*
n-1
v28	#p[9,1]
n2
o5	#^
o0	#+
v17	#p[5,2]
o2	#*
n-1
v29	#p[9,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v15	#p[5,0]
o2	#*
n-1
v30	#p[10,0]
n2
o5	#^
o0	#+
v16	#p[5,1]
o2	#*
n-1
v31	#p[10,1]
n2
o5	#^
o0	#+
v17	#p[5,2]
o2	#*
n-1
v32	#p[10,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v15	#p[5,0]
o2	#*
n-1
v33	#p[11,0]
n2
o5	#^
o0	#+
v16	#p[5,1]
o2	#*
n-1
v34	#p[11,1]
n2
o5	#^
o0	#+
v17	#p[5,2]
o2	#*
n-1
v35	#p[11,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v15	#p[5,0]
o2	#*
n-1
v36	#p[12,0]
n2
o5	#^
o0	#+
v16	#p[5,1]
o2	#*
n-1
v37	#p[12,1]
n2
o5	#^
o0	#+
v17	#p[5,2]
o2	#*
n-1
v38	#p[12,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v15	#p[5,0]
o2	#*
n-1
v39	#p[13,0]
n2
o5	#^
o0	#+
v16	#p[5,1]
o2	#*
n-1
v40	#p[13,1]
n2
o5	#^
o0	#+
v17	#p[5,2]
o2	#*
n-1
v41	#p[13,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v15	#p[5,0]
o2	#*
n-1
v42	#p[14,0]
n2
o5	#^
o0	#+
v16	#p[5,1]
o2	#*
n-1
v43	#p[14,1]
n2
o5	#^
o0	#+
v17	#p[5,2]
o2	#*
n-1
v44	#p[14,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v15	#p[5,0]
o2	#*
n-1
v45	#p[15,0]
n2
o5	#^
o0	#+
v16	#p[5,1]
o2	#*
n-1
v46	#p[15,1]
n2
o5	#^
o0	#+
v17	#p[5,2]
o2	#*
n-1
v47	#p[15,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v15	#p[5,0]
o2	#*
n-1
v48	#p[16,0]
n2
o5	#^
o0	#+
v16	#p[5,1]
o2	#*
n-1
v49	#p[16,1]
n2
o5	#^
o0	#+
v17	#p[5,2]
o2	#*
n-1
v50	#p[16,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v15	#p[5,0]
o2	#*
n-1
v51	#p[17,0]
n2
o5	#^
o0	#+
v16	#p[5,1]
o2	#*
n-1
v52	#p[17,1]
n2
o5	#^
o0	#+
v17	#p[5,2]
o2	#*
n-1
v53	#p[17,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v15	#p[5,0]
o2	#*
n-1
v54	#p[18,0]
n2
o5	#^
o0	#+
v16	#p[5,1]
o2	#*
n-1
v55	#p[18,1]
n2
o5	#^
o0	#+
v17	#p[5,2]
o2	#*
n-1
v56	#p[18,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v15	#p[5,0]
o2	#*
n-1
v57	#p[19,0]
n2
o5	#^
o0	#+
v16	#p[5,1]
o2	#*
n-1
v58	#p[19,1]
n2
o5	#^
o0	#+
v17	#p[5,2]
o2	#*
n-1
v59	#p[19,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v18	#p[6,0]
o2	#*
n-1
v21	#p[7,0]
n2
o5	#^
o0	#+
v19	#p[6,1]
o2	#*
n-1
v22	#p[7,1]
n2
o5	#^
o0	#+
v20	#p[6,2]
o2	#*
n-1
v23	#p[7,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v18	#p[6,0]
o2	#*
n-1
v24	#p[8,0]
n2
o5	#^
o0	#+
v19	#p[6,1]
o2	#*
n-1
v25	#p[8,1]
n2
o5	#^
o0	#+
v20	#p[6,2]
o2	#*
n-1
v26	#p[8,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v18	#p[6,0]
o2	#*
n-1
v27	#p[9,0]
n2
o5	#^
o0	#+
v19	#p[6,1]
o2	#*
n-1
v28	#p[9,1]
n2
o5	#^
o0	#+
v20	#p[6,2]
o2	#*
n-1
v29	#p[9,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v18	#p[6,0]
o2	#*
n-1
v30	#p[10,0]
n2
o5	#^
o0	#+
v19	#p[6,1]
o2	#*
n-1
v31	#p[10,1]
n2
o5	#^
o0	#+
v20	#p[6,2]
o2	#*
n-1
v32	#p[10,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v18	#p[6,0]
o2	#*
n-1
v33	#p[11,0]
n2
o5	#^
o0	#+
v19	#p[6,1]
o2	#*
n-1
v34	#p[11,1]
n2
o5	#^
o0	#+
v20	#p[6,2]
o2	#*
n-1
v35	#p[11,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v18	#p[6,0]
o2	#*
n-1
v36	#p[12,0]
n2
o5	#^
o0	#+
v19	#p[6,1]
o2	#*
n-1
v37	#p[12,1]
n2
o5	#^
o0	#+
v20	#p[6,2]
o2	#*
n-1
v38	#p[12,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v18	#p[6,0]
o2	#*
n-1
v39	#p[13,0]
n2
o5	#^
o0	#+
v19	#p[6,1]
o2	#*
n-1
v40	#p[13,1]
n2
o5	#^
o0	#+
v20	#p[6,2]
o2	#*
n-1
v41	#p[13,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v18	#p[6,0]
o2	#*
n-1
v42	#p[14,0]
n2
o5	#^
o0	#+
v19	#p[6,1]
o2	#*
n-1
v43	#p[14,1]
n2
o5	#^
o0	#+
v20	#p[6,2]
o2	#*
n-1
v44	#p[14,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v18	#p[6,0]
o2	#*
n-1
v45	#p[15,0]
n2
o5	#^
o0	#+
v19	#p[6,1]
o2	#*
n-1
v46	#p[15,1]
n2
o5	#^
o0	#+
v20	#p[6,2]
o2	#*
n-1
v47	#p[15,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v18	#p[6,0]
o2	#*
n-1
v48	#p[16,0]
n2
o5	#^
o0	#+
v19	#p[6,1]
o2	#*
n-1
v49	#p[16,1]
n2
o5	#^
o0	#+
v20	#p[6,2]
o2	#*
n-1
v50	#p[16,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v18	#p[6,0]
o2	#*
n-1
v51	#p[17,0]
n2
o5	#^
o0	#+
v19	#p[6,1]
o2	#*
n-1
v52	#p[17,1]
n2
o5	#^
o0	#+
v20	#p[6,2]
o2	#*
n-1
v53	#p[17,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v18	#p[6,0]
o2	#*
n-1
v54	#p[18,0]
n2
o5	#^
o0	#+
v19	#p[6,1]
o2	#*
n-1
v55	#p[18,1]
n2
o5	#^
o0	#+
v20	#p[6,2]
o2	#*
n-1
v56	#p[18,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v18	#p[6,0]
o2	#*
n-1
v57	#p[19,0]
n2
o5	#^
o0	#+
v19	#p[6,1]
o2	#*
n-1
v58	#p[19,1]
n2
o5	#^
o0	#+
v20	#p[6,2]
o2	#*
n-1
v59	#p[19,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v21	#p[7,0]
o2	#*
n-1
v24	#p[8,0]
n2
o5	#^
o0	#+
v22	#p[7,1]
o2	#*
n-1
v25	#p[8,1]
n2
o5	#^
o0	#+
v23	#p[7,2]
o2	#*
n-1
v26	#p[8,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v21	#p[7,0]
o2	#*
n-1
v27	#p[9,0]
n2
o5	#^
o0	#+
v22	#p[7,1]
o2	#*
n-1
v28	#p[9,1]
n2
o5	#^
o0	#+
v23	#p[7,2]
o2	#*
n-1
v29	#p[9,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v21	#p[7,0]
o2	#*
n-1
v30	#p[10,0]
n2
o5	#^
o0	#+
v22	#p[7,1]
o2	#*
n-1
v31	#p[10,1]
n2
o5	#^
o0	#+
v23	#p[7,2]
o2	#*
n-1
v32	#p[10,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v21	#p[7,0]
o2	#*
n-1
v33	#p[11,0]
n2
o5	#^
o0	#+
v22	#p[7,1]
o2	#*
n-1
v34	#p[11,1]
n2
o5	#^
o0	#+
v23	#p[7,2]
o2	#*
n-1
v35	#p[11,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v21	#p[7,0]
o2	#*
n-1
v36	#p[12,0]
n2
o5	#^
o0	#+
v22	#p[7,1]
o2	#*
n-1
v37	#p[12,1]
n2
o5	#^
o0	#+
v23	#p[7,2]
o2	#*
n-1
v38	#p[12,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v21	#p[7,0]
o2	#*
n-1
v39	#p[13,0]
n2
o5	#^
o0	#+
v22	#p[7,1]
o2	#*
n-1
v40	#p[13,1]
n2
o5	#^
o0	#+
v23	#p[7,2]
o2	#*
n-1
v41	#p[13,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v21	#p[7,0]
o2	#*
n-1
v42	#p[14,0]
n2
o5	#^
o0	#+
v22	#p[7,1]
o2	#*
n-1
v43	#p[14,1]
n2
o5	#^
o0	#+
v23	#p[7,2]
o2	#*
n-1
v44	#p[14,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v21	#p[7,0]
o2	#*
n-1
v45	#p[15,0]
n2
o5	#^
o0	#+
v22	#p[7,1]
o2	#*
n-1
v46	#p[15,1]
n2
o5	#^
o0	#+
v23	#p[7,2]
o2	#*
n-1
v47	#p[15,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v21	#p[7,0]
o2	#*
n-1
v48	#p[16,0]
n2
o5	#^
o0	#+
v22	#p[7,1]
o2	#*
n-1
v49	#p[16,1]
n2
o5	#^
o0	#+
v23	#p[7,2]
o2	#*
n-1
v50	#p[16,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v21	#p[7,0]
o2	#*
n-1
v51	#p[17,0]
n2
o5	#^
o0	#+
v22	#p[7,1]
o2	#*
n-1
v52	#p[17,1]
n2
o5	#^
o0	#+
v23	#p[7,2]
o2	#*
n-1
v53	#p[17,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v21	#p[7,0]
o2	#*
n-1
v54	#p[18,0]
n2
o5	#^
o0	#+
v22	#p[7,1]
o2	#*
n-1
v55	#p[18,1]
n2
o5	#^
o0	#+
v23	#p[7,2]
o2	#*
n-1
v56	#p[18,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v21	#p[7,0]
o2	#*
n-1
v57	#p[19,0]
n2
o5	#^
o0	#+
v22	#p[7,1]
o2	#*
n-1
v58	#p[19,1]
n2
o5	#^
o0	#+
v23	#p[7,2]
o2	#*
n-1
v59	#p[19,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v24	#p[8,0]
o2	#*
n-1
v27	#p[9,0]
n2
o5	#^
o0	#+
v25	#p[8,1]
o2	#*
n-1
v28	#p[9,1]
n2
o5	#^
o0	#+
v26	#p[8,2]
o2	#*
n-1
v29	#p[9,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v24	#p[8,0]
o2	#*
n-1
v30	#p[10,0]
n2
o5	#^
o0	#+
v25	#p[8,1]
o2	#*
n-1
v31	#p[10,1]
n2
o5	#^
o0	#+
v26	#p[8,2]
o2	#*
n-1
v32	#p[10,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v24	#p[8,0]
o2	#*
n-1
v33	#p[11,0]
n2
o5	#^
o0	#+
v25	#p[8,1]
o2	#*
n-1
v34	#p[11,1]
n2
o5	#^
o0	#+
v26	#p[8,2]
o2	#*
n-1
v35	#p[11,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v24	#p[8,0]
o2	#*
n-1
v36	#p[12,0]
n2
o5	#^
o0	#+
v25	#p[8,1]
o2	#*
n-1
v37	#p[12,1]
n2
o5	#^
o0	#+
v26	#p[8,2]
o2	#*
n-1
v38	#p[12,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v24	#p[8,0]
o2	#*
n-1
v39	#p[13,0]
n2
o5	#^
o0	#+
v25	#p[8,1]
o2	#*
n-1
v40	#p[13,1]
n2
o5	#^
o0	#+
v26	#p[8,2]
o2	#*
n-1
v41	#p[13,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v24	#p[8,0]
o2	#*
n-1
v42	#p[14,0]
n2
o5	#^
o0	#+
v25	#p[8,1]
o2	#*
n-1
v43	#p[14,1]
n2
o5	#^
o0	#+
v26	#p[8,2]
o2	#*
n-1
v44	#p[14,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v24	#p[8,0]
o2	#*
n-1
v45	#p[15,0]
n2
o5	#^
o0	#+
v25	#p[8,1]
o2	#*
n-1
v46	#p[15,1]
n2
o5	#^
o0	#+
v26	#p[8,2]
o2	#*
n-1
v47	#p[15,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v24	#p[8,0]
o2	#*
n-1
v48	#p[16,0]
n2
o5	#^
o0	#+
v25	#p[8,1]
o2	#*
n-1
v49	#p[16,1]
n2
o5	#^
o0	#+
v26	#p[8,2]
o2	#*
n-1
v50	#p[16,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v24	#p[8,0]
o2	#*
n-1
v51	#p[17,0]
n2
o5	#^
o0	#+
v25	#p[8,1]
o2	#*
n-1
v52	#p[17,1]
n2
o5	#^
o0	#+
v26	#p[8,2]
o2	#*
n-1
v53	#p[17,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v24	#p[8,0]
o2	#*
n-1
v54	#p[18,0]
n2
o5	#^
o0	#+
v25	#p[8,1]
o2	#*
n-1
v55	#p[18,1]
n2
o5	#^
o0	#+
v26	#p[8,2]
o2	#*
n-1
v56	#p[18,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v24	#p[8,0]
o2	#*
n-1
v57	#p[19,0]
n2
o5	#^
o0	#+
v25	#p[8,1]
o2	#*
n-1
v58	#p[19,1]
n2
o5	#^
o0	#+
v26	#p[8,2]
o2	#*
n-1
v59	#p[19,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v27	#p[9,0]
o2	#*
n-1
v30	#p[10,0]
n2
o5	#^
o0	#+
v28	#p[9,1]
o2	#*
n-1
v31	#p[10,1]
n2
o5	#^
o0	#+
v29	#p[9,2]
o2	#*
n-1
v32	#p[10,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v27	#p[9,0]
o2	#*
n-1
v33	#p[11,0]
n2
o5	#^
o0	#+
v28	#p[9,1]
o2	#*
n-1
v34	#p[11,1]
n2
o5	#^
o0	#+
v29	#p[9,2]
o2	#*
n-1
v35	#p[11,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v27	#p[9,0]
o2	#*
n-1
v36	#p[12,0]
n2
o5	#^
o0	#+
v28	#p[9,1]
o2	#*
n-1
v37	#p[12,1]
n2
o5	#^
o0	#+
v29	#p[9,2]
o2	#*
n-1
v38	#p[12,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v27	#p[9,0]
o2	#*
n-1
v39	#p[13,0]
n2
o5	#^
o0	#+
v28	#p[9,1]
o2	#*
n-1
v40	#p[13,1]
n2
o5	#^
o0	#+
v29	#p[9,2]
o2	#*
n-1
v41	#p[13,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v27	#p[9,0]
o2	#*
n-1
v42	#p[14,0]
n2
o5	#^
o0	#+
v28	#p[9,1]
o2	#*
n-1
v43	#p[14,1]
n2
o5	#^
o0	#+
v29	#p[9,2]
o2	#*
n-1
v44	#p[14,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v27	#p[9,0]
o2	#*
n-1
v45	#p[15,0]
n2
o5	#^
o0	#+
v28	#p[9,1]
o2	#*
n-1
v46	#p[15,1]
n2
o5	#^
o0	#+
v29	#p[9,2]
o2	#*
n-1
v47	#p[15,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v27	#p[9,0]
o2	#*
n-1
v48	#p[16,0]
n2
o5	#^
o0	#+
v28	#p[9,1]
o2	#*
n-1
v49	#p[16,1]
n2
o5	#^
o0	#+
v29	#p[9,2]
o2	#*
n-1
v50	#p[16,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v27	#p[9,0]
o2	#*
n-1
v51	#p[17,0]
n2
o5	#^
o0	#+
v28	#p[9,1]
o2	#*
n-1
v52	#p[17,1]
n2
o5	#^
o0	#+
v29	#p[9,2]
o2	#*
n-1
v53	#p[17,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v27	#p[9,0]
o2	#*
n-1
v54	#p[18,0]
n2
o5	#^
o0	#+
v28	#p[9,1]
o2	#*
n-1
v55	#p[18,1]
n2
o5	#^
o0	#+
v29	#p[9,2]
o2	#*
n-1
v56	#p[18,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v27	#p[9,0]
o2	#*
n-1
v57	#p[19,0]
n2
o5	#^
o0	#+
v28	#p[9,1]
o2	#*
n-1
v58	#p[19,1]
n2
o5	#^
o0	#+
v29	#p[9,2]
o2	#*
n-1
v59	#p[19,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v30	#p[10,0]
o2	#*
n-1
v33	#p[11,0]
n2
o5	#^
o0	#+
v31	#p[10,1]
o2	#*
n-1
v34	#p[11,1]
n2
o5	#^
o0	#+
v32	#p[10,2]
o2	#*
n-1
v35	#p[11,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v30	#p[10,0]
o2	#*
n-1
v36	#p[12,0]
n2
o5	#^
o0	#+
v31	#p[10,1]
o2	#*
n-1
v37	#p[12,1]
n2
o5	#^
o0	#+
v32	#p[10,2]
o2	#*
n-1
v38	#p[12,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v30	#p[10,0]
o2	#*
n-1
v39	#p[13,0]
n2
o5	#^
o0	#+
v31	#p[10,1]
o2	#*
n-1
v40	#p[13,1]
n2
o5	#^
o0	#+
v32	#p[10,2]
o2	#*
n-1
v41	#p[13,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v30	#p[10,0]
o2	#*
n-1
v42	#p[14,0]
n2
o5	#^
o0	#+
v31	#p[10,1]
o2	#*
n-1
v43	#p[14,1]
n2
o5	#^
o0	#+
v32	#p[10,2]
o2	#*
n-1
v44	#p[14,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v30	#p[10,0]
o2	#*
n-1
v45	#p[15,0]
n2
o5	#^
o0	#+
v31	#p[10,1]
o2	#*
n-1
v46	#p[15,1]
n2
o5	#^
o0	#+
v32	#p[10,2]
o2	#*
n-1
v47	#p[15,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v30	#p[10,0]
o2	#*
n-1
v48	#p[16,0]
n2
o5	#^
o0	#+
v31	#p[10,1]
o2	#*
n-1
v49	#p[16,1]
n2
o5	#^
o0	#+
v32	#p[10,2]
o2	#*
n-1
v50	#p[16,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v30	#p[10,0]
o2	#*
n-1
v51	#p[17,0]
n2
o5	#^
o0	#+
v31	#p[10,1]
o2	#*
n-1
v52	#p[17,1]
n2
o5	#^
o0	#+
v32	#p[10,2]
o2	#*
n-1
v53	#p[17,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v30	#p[10,0]
o2	#*
n-1
v54	#p[18,0]
n2
o5	#^
o0	#+
v31	#p[10,1]
o2	#*
n-1
v55	#p[18,1]
n2
o5	#^
o0	#+
v32	#p[10,2]
o2	#*
n-1
v56	#p[18,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v30	#p[10,0]
o2	#*
n-1
v57	#p[19,0]
n2
o5	#^
o0	#+
v31	#p[10,1]
o2	#*
n-1
v58	#p[19,1]
n2
o5	#^
o0	#+
v32	#p[10,2]
o2	#*
n-1
v59	#p[19,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v33	#p[11,0]
o2	#*
n-1
v36	#p[12,0]
n2
o5	#^
o0	#+
v34	#p[11,1]
o2	#*
n-1
v37	#p[12,1]
n2
o5	#^
o0	#+
v35	#p[11,2]
o2	#*
n-1
v38	#p[12,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v33	#p[11,0]
o2	#*
n-1
v39	#p[13,0]
n2
o5	#^
o0	#+
v34	#p[11,1]
o2	#*
n-1
v40	#p[13,1]
n2
o5	#^
o0	#+
v35	#p[11,2]
o2	#*
n-1
v41	#p[13,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v33	#p[11,0]
o2	#*
n-1
v42	#p[14,0]
n2
o5	#^
o0	#+
v34	#p[11,1]
o2	#*
n-1
v43	#p[14,1]
n2
o5	#^
o0	#+
v35	#p[11,2]
o2	#*
n-1
v44	#p[14,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v33	#p[11,0]
o2	#*
n-1
v45	#p[15,0]
n2
o5	#^
o0	#+
v34	#p[11,1]
o2	#*
n-1
v46	#p[15,1]
n2
o5	#^
o0	#+
v35	#p[11,2]
o2	#*
n-1
v47	#p[15,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v33	#p[11,0]
o2	#*
n-1
v48	#p[16,0]
n2
o5	#^
o0	#+
v34	#p[11,1]
o2	#*
n-1
v49	#p[16,1]
n2
o5	#^
o0	#+
v35	#p[11,2]
o2	#*
n-1
v50	#p[16,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v33	#p[11,0]
o2	#*
n-1
v51	#p[17,0]
n2
o5	#^
o0	#+
v34	#p[11,1]
o2	#*
n-1
v52	#p[17,1]
n2
o5	#^
o0	#+
v35	#p[11,2]
o2	#*
n-1
v53	#p[17,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v33	#p[11,0]
o2	#*
n-1
v54	#p[18,0]
n2
o5	#^
o0	#+
v34	#p[11,1]
o2	#*
n-1
v55	#p[18,1]
n2
o5	#^
o0	#+
v35	#p[11,2]
o2	#*
n-1
v56	#p[18,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v33	#p[11,0]
o2	#*
n-1
v57	#p[19,0]
n2
o5	#^
o0	#+
v34	#p[11,1]
o2	#*
n-1
v58	#p[19,1]
n2
o5	#^
o0	#+
v35	#p[11,2]
o2	#*
n-1
v59	#p[19,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v36	#p[12,0]
o2	#*
n-1
v39	#p[13,0]
n2
o5	#^
o0	#+
v37	#p[12,1]
o2	#*
n-1
v40	#p[13,1]
n2
o5	#^
o0	#+
v38	#p[12,2]
o2	#*
n-1
v41	#p[13,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v36	#p[12,0]
o2	#*
n-1
v42	#p[14,0]
n2
o5	#^
o0	#+
v37	#p[12,1]
o2	#*
n-1
v43	#p[14,1]
n2
o5	#^
o0	#+
v38	#p[12,2]
o2	#*
n-1
v44	#p[14,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v36	#p[12,0]
o2	#*
n-1
v45	#p[15,0]
n2
o5	#^
o0	#+
v37	#p[12,1]
o2	#*
n-1
v46	#p[15,1]
n2
o5	#^
o0	#+
v38	#p[12,2]
o2	#*
n-1
v47	#p[15,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v36	#p[12,0]
o2	#*
n-1
v48	#p[16,0]
n2
o5	#^
o0	#+
v37	#p[12,1]
o2	#*
n-1
v49	#p[16,1]
n2
o5	#^
o0	#+
v38	#p[12,2]
o2	#*
n-1
v50	#p[16,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v36	#p[12,0]
o2	#*
n-1
v51	#p[17,0]
n2
o5	#^
o0	#+
v37	#p[12,1]
o2	#*
n-1
v52	#p[17,1]
n2
o5	#^
o0	#+
v38	#p[12,2]
o2	#*
n-1
v53	#p[17,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v36	#p[12,0]
o2	#*
n-1
v54	#p[18,0]
n2
o5	#^
o0	#+
v37	#p[12,1]
o2	#*
n-1
v55	#p[18,1]
n2
o5	#^
o0	#+
v38	#p[12,2]
o2	#*
n-1
v56	#p[18,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v36	#p[12,0]
o2	#*
n-1
v57	#p[19,0]
n2
o5	#^
o0	#+
v37	#p[12,1]
o2	#*
n-1
v58	#p[19,1]
n2
o5	#^
o0	#+
v38	#p[12,2]
o2	#*
n-1
v59	#p[19,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v39	#p[13,0]
o2	#*
n-1
v42	#p[14,0]
n2
o5	#^
o0	#+
v40	#p[13,1]
o2	#*
n-1
v43	#p[14,1]
n2
o5	#^
o0	#+
v41	#p[13,2]
o2	#*
n-1
v44	#p[14,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v39	#p[13,0]
o2	#*
n-1
v45	#p[15,0]
n2
o5	#^
o0	#+
v40	#p[13,1]
o2	#*
n-1
v46	#p[15,1]
n2
o5	#^
o0	#+
v41	#p[13,2]
o2	#*
n-1
v47	#p[15,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v39	#p[13,0]
o2	#*
n-1
v48	#p[16,0]
n2
o5	#^
o0	#+
v40	#p[13,1]
o2	#*
n-1
v49	#p[16,1]
n2
o5	#^
o0	#+
v41	#p[13,2]
o2	#*
n-1
v50	#p[16,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v39	#p[13,0]
o2	#*
n-1
v51	#p[17,0]
n2
o5	#^
o0	#+
v40	#p[13,1]
o2	#*
n-1
v52	#p[17,1]
n2
o5	#^
o0	#+
v41	#p[13,2]
o2	#*
n-1
v53	#p[17,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v39	#p[13,0]
o2	#*
n-1
v54	#p[18,0]
n2
o5	#^
o0	#+
v40	#p[13,1]
o2	#*
n-1
v55	#p[18,1]
n2
o5	#^
o0	#+
v41	#p[13,2]
o2	#*
n-1
v56	#p[18,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v39	#p[13,0]
o2	#*
n-1
v57	#p[19,0]
n2
o5	#^
o0	#+
v40	#p[13,1]
o2	#*
n-1
v58	#p[19,1]
n2
o5	#^
o0	#+
v41	#p[13,2]
o2	#*
n-1
v59	#p[19,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v42	#p[14,0]
o2	#*
n-1
v45	#p[15,0]
n2
o5	#^
o0	#+
v43	#p[14,1]
o2	#*
n-1
v46	#p[15,1]
n2
o5	#^
o0	#+
v44	#p[14,2]
o2	#*
n-1
v47	#p[15,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v42	#p[14,0]
o2	#*
n-1
v48	#p[16,0]
n2
o5	#^
o0	#+
v43	#p[14,1]
o2	#*
n-1
v49	#p[16,1]
n2
o5	#^
o0	#+
v44	#p[14,2]
o2	#*
n-1
v50	#p[16,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v42	#p[14,0]
o2	#*
n-1
v51	#p[17,0]
n2
o5	#^
o0	#+
v43	#p[14,1]
o2	#*
n-1
v52	#p[17,1]
n2
o5	#^
o0	#+
v44	#p[14,2]
o2	#*
n-1
v53	#p[17,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v42	#p[14,0]
o2	#*
n-1
v54	#p[18,0]
n2
o5	#^
o0	#+
v43	#p[14,1]
o2	#*
n-1
v55	#p[18,1]
n2
o5	#^
o0	#+
v44	#p[14,2]
o2	#*
n-1
v56	#p[18,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v42	#p[14,0]
o2	#*
n-1
v57	#p[19,0]
n2
o5	#^
o0	#+
v43	#p[14,1]
o2	#*
n-1
v58	#p[19,1]
n2
o5	#^
o0	#+
v44	#p[14,2]
o2	#*
n-1
v59	#p[19,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v45	#p[15,0]
o2	#*
n-1
v48	#p[16,0]
n2
o5	#^
o0	#+
v46	#p[15,1]
o2	#*
n-1
v49	#p[16,1]
n2
o5	#^
o0	#+
v47	#p[15,2]
o2	#*
n-1
v50	#p[16,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v45	#p[15,0]
o2	#*
n-1
v51	#p[17,0]
n2
o5	#^
o0	#+
v46	#p[15,1]
o2	#*
n-1
v52	#p[17,1]
n2
o5	#^
o0	#+
v47	#p[15,2]
o2	#*
n-1
v53	#p[17,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v45	#p[15,0]
o2	#*
n-1
v54	#p[18,0]
n2
o5	#^
o0	#+
v46	#p[15,1]
o2	#*
n-1
v55	#p[18,1]
n2
o5	#^
o0	#+
v47	#p[15,2]
o2	#*
n-1
v56	#p[18,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v45	#p[15,0]
o2	#*
n-1
v57	#p[19,0]
n2
o5	#^
o0	#+
v46	#p[15,1]
o2	#*
n-1
v58	#p[19,1]
n2
o5	#^
o0	#+
v47	#p[15,2]
o2	#*
n-1
v59	#p[19,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v48	#p[16,0]
o2	#*
n-1
v51	#p[17,0]
n2
o5	#^
o0	#+
v49	#p[16,1]
o2	#*
n-1
v52	#p[17,1]
n2
o5	#^
o0	#+
v50	#p[16,2]
o2	#*
n-1
v53	#p[17,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v48	#p[16,0]
o2	#*
n-1
v54	#p[18,0]
n2
o5	#^
o0	#+
v49	#p[16,1]
o2	#*
n-1
v55	#p[18,1]
n2
o5	#^
o0	#+
v50	#p[16,2]
o2	#*
n-1
v56	#p[18,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v48	#p[16,0]
o2	#*
n-1
v57	#p[19,0]
n2
o5	#^
o0	#+
v49	#p[16,1]
o2	#*
n-1
v58	#p[19,1]
n2
o5	#^
o0	#+
v50	#p[16,2]
o2	#*
n-1
v59	#p[19,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v51	#p[17,0]
o2	#*
n-1
v54	#p[18,0]
n2
o5	#^
o0	#+
v52	#p[17,1]
o2	#*
n-1
v55	#p[18,1]
n2
o5	#^
o0	#+
v53	#p[17,2]
o2	#*
n-1
v56	#p[18,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v51	#p[17,0]
o2	#*
n-1
v57	#p[19,0]
n2
o5	#^
o0	#+
v52	#p[17,1]
o2	#*
n-1
v58	#p[19,1]
n2
o5	#^
o0	#+
v53	#p[17,2]
o2	#*
n-1
v59	#p[19,2]
n2
o3	# /
n1
o39	#sqrt
o54	# sumlist
3	# (n)
o5	#^
o0	#+
v54	#p[18,0]
o2	#*
n-1
v57	#p[19,0]
n2
o5	#^
o0	#+
v55	#p[18,1]
o2	#*
n-1
v58	#p[19,1]
n2
o5	#^
o0	#+
v56	#p[18,2]
o2	#*
n-1
v59	#p[19,2]
n2
x0	# initial guess
r	#20 ranges (rhs's)
4 1	#on_sphere[0]
4 1	#on_sphere[1]
4 1	#on_sphere[2]
4 1	#on_sphere[3]
4 1	#on_sphere[4]
4 1	#on_sphere[5]
4 1	#on_sphere[6]
4 1	#on_sphere[7]
4 1	#on_sphere[8]
4 1	#on_sphere[9]
4 1	#on_sphere[10]
4 1	#on_sphere[11]
4 1	#on_sphere[12]
4 1	#on_sphere[13]
4 1	#on_sphere[14]
4 1	#on_sphere[15]
4 1	#on_sphere[16]
4 1	#on_sphere[17]
4 1	#on_sphere[18]
4 1	#on_sphere[19]
b	#60 bounds (on variables)
3	#p[0,0]
3	#p[0,1]
3	#p[0,2]
3	#p[1,0]
3	#p[1,1]
3	#p[1,2]
3	#p[2,0]
3	#p[2,1]
3	#p[2,2]
3	#p[3,0]
3	#p[3,1]
3	#p[3,2]
3	#p[4,0]
3	#p[4,1]
3	#p[4,2]
3	#p[5,0]
3	#p[5,1]
3	#p[5,2]
3	#p[6,0]
3	#p[6,1]
3	#p[6,2]
3	#p[7,0]
3	#p[7,1]
3	#p[7,2]
3	#p[8,0]
3	#p[8,1]
3	#p[8,2]
3	#p[9,0]
3	#p[9,1]
3	#p[9,2]
3	#p[10,0]
3	#p[10,1]
3	#p[10,2]
3	#p[11,0]
3	#p[11,1]
3	#p[11,2]
3	#p[12,0]
3	#p[12,1]
3	#p[12,2]
3	#p[13,0]
3	#p[13,1]
3	#p[13,2]
3	#p[14,0]
3	#p[14,1]
3	#p[14,2]
3	#p[15,0]
3	#p[15,1]
3	#p[15,2]
3	#p[16,0]
3	#p[16,1]
3	#p[16,2]
3	#p[17,0]
3	#p[17,1]
3	#p[17,2]
3	#p[18,0]
3	#p[18,1]
3	#p[18,2]
3	#p[19,0]
3	#p[19,1]
3	#p[19,2]
k59	#intermediate Jacobian column lengths
1
2
3
4
5
6
7
8
9
10
11
12
13
14
15
16
17
18
19
20
21
22
23
24
25
26
27
28
29
30
31
32
33
34
35
36
37
38
39
40
41
42
43
44
45
46
47
48
49
50
51
52
53
54
55
56
57
58
59
J0 3	#on_sphere[0]
0 0
1 0
2 0
J1 3	#on_sphere[1]
3 0
4 0
5 0
J2 3	#on_sphere[2]
6 0
7 0
8 0
J3 3	#on_sphere[3]
9 0
10 0
11 0
J4 3	#on_sphere[4]
12 0
13 0
14 0
J5 3	#on_sphere[5]
15 0
16 0
17 0
J6 3	#on_sphere[6]
18 0
19 0
20 0
J7 3	#on_sphere[7]
21 0
22 0
23 0
J8 3	#on_sphere[8]
24 0
25 0
26 0
J9 3	#on_sphere[9]
27 0
28 0
29 0
J10 3	#on_sphere[10]
30 0
31 0
32 0
J11 3	#on_sphere[11]
33 0
34 0
35 0
J12 3	#on_sphere[12]
36 0
37 0
38 0
J13 3	#on_sphere[13]
39 0
40 0
41 0
J14 3	#on_sphere[14]
42 0
43 0
44 0
J15 3	#on_sphere[15]
45 0
46 0
47 0
J16 3	#on_sphere[16]
48 0
49 0
50 0
J17 3	#on_sphere[17]
51 0
52 0
53 0
J18 3	#on_sphere[18]
54 0
55 0
56 0
J19 3	#on_sphere[19]
57 0
58 0
59 0
G0 60	#energy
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
14 0
15 0
16 0
17 0
18 0
19 0
20 0
21 0
22 0
23 0
24 0
25 0
26 0
27 0
28 0
29 0
30 0
31 0
32 0
33 0
34 0
35 0
36 0
37 0
38 0
39 0
40 0
41 0
42 0
43 0
44 0
45 0
46 0
47 0
48 0
49 0
50 0
51 0
52 0
53 0
54 0
55 0
56 0
57 0
58 0
59 0
