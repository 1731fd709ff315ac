g3 1 1 0	# problem pendulum_swing_up
 238 160 1 0 160 	# vars, constraints, objectives, ranges, eqns
 80 1 0 0 0 0	# nonlinear constrs, objs; ccons: lin, nonlin, nd, nzlb
 0 0	# network constraints: nonlinear, linear
 79 159 0 	# nonlinear vars in constraints, objectives, both
 0 0 0 1	# linear network variables; functions; arith, flags
 0 0 0 0 0 	# discrete variables: binary, integer, nonlinear (b,c,o)
 712 80 	# nonzeros in Jacobian, obj. gradient
 8 10	# max name lengths: constraints, variables
 0 0 0 0 0	# common exprs: b,c,o,c1,o1
C0	#push[0]
o2	#*
n-0.1
o2	#*
n-0.5
o41	#sin
v0	#angle[1]
C1	#push[1]
o2	#*
n-0.1
o2	#*
n-0.5
o0	#+
o41	#sin
v0	#angle[1]
o41	#sin
v1	#angle[2]
C2	#push[2]
o2	#*
n-0.1
o2	#*
n-0.5
o0	#+
o41	#sin
v1	#angle[2]
o41	#sin
v2	#angle[3]
C3	#push[3]
o2	#*
n-0.1
o2	#*
n-0.5
o0	#+
o41	#sin
v2	#angle[3]
o41	#sin
v3	#angle[4]
C4	#push[4]
o2	#*
n-0.1
o2	#*
n-0.5
o0	#+
o41	#sin
v3	#angle[4]
o41	#sin
v4	#angle[5]
C5	#push[5]
o2	#*
n-0.1
o2	#*
n-0.5
o0	#+
o41	#sin
v4	#angle[5]
o41	#sin
v5	#angle[6]
C6	#push[6]
o2	#*
n-0.1
o2	#*
n-0.5
o0	#+
o41	#sin
v5	#angle[6]
o41	#sin
v6	#angle[7]
C7	#push[7]
o2	#*
n-0.1
o2	#*
n-0.5
o0	#+
o41	#sin
v6	#angle[7]
o41	#sin
v7	#angle[8]
C8	#push[8]
o2	#*
n-0.1
o2	#*
n-0.5
o0	#+
o41	#sin
v7	#angle[8]
o41	#sin
v8	#angle[9]
C9	#push[9]
o2	#*
n-0.1
o2	#*
n-0.5
o0	#+
o41	#sin
v8	#angle[9]
o41	#sin
v9	#angle[10]
C10	#push[10]
o2	#*
n-0.1
o2	#*
n-0.5
o0	#+
o41	#sin
v9	#angle[10]
o41	#sin
v10	#angle[11]
C11	#push[11]
o2	#*
n-0.1
o2	#*
n-0.5
o0	#+
o41	#sin
v10	#angle[11]
o41	#sin
v11	#angle[12]
C12	#push[12]
o2	#*
n-0.1
o2	#*
n-0.5
o0	#+
o41	#sin
v11	#angle[12]
o41	#sin
v12	#angle[13]
C13	#push[13]
o2	#*
n-0.1
o2	#*
n-0.5
o0	#+
o41	#sin
v12	#angle[13]
o41	#sin
v13	#angle[14]
C14	#push[14]
o2	#*
n-0.1
o2	#*
n-0.5
o0	#+
o41	#sin
v13	#angle[14]
o41	#sin
v14	#angle[15]
C15	#push[15]
o2	#*
n-0.1
o2	#*
n-0.5
o0	#+
o41	#sin
v14	#angle[15]
o41	#sin
v15	#angle[16]
C16	#push[16]
o2	#*
n-0.1
o2	#*
n-0.5
o0	#+
o41	#sin
v15	#angle[16]
o41	#sin
v16	#angle[17]
C17	#push[17]
o2	#*
n-0.1
o2	#*
n-0.5
o0	#+
o41	#sin
v16	#angle[17]
o41	#sin
v17	#angle[18]
C18	#push[18]
o2	#*
n-0.1
o2	#*
n-0.5
o0	#+
o41	#sin
v17	#angle[18]
o41	#sin
v18	#angle[19]
C19	#push[19]
o2	#*
n-0.1
o2	#*
n-0.5
o0	#+
o41	#sin
v18	#angle[19]
o41	#sin
v19	#angle[20]
C20	#push[20]
o2	#*
n-0.1
o2	#*
n-0.5
o0	#+
o41	#sin
v19	#angle[20]
o41	#sin
v20	#angle[21]
C21	#push[21]
o2	#*
n-0.1
o2	#*
n-0.5
o0	#+
o41	#sin
v20	#angle[21]
o41	#sin
v21	#angle[22]
C22	#push[22]
o2	#*
n-0.1
o2	#*
n-0.5
o0	#+
o41	#sin
v21	#angle[22]
o41	#sin
v22	#angle[23]
C23	#push[23]
o2	#*
n-0.1
o2	#*
n-0.5
o0	#+
o41	#sin
v22	#angle[23]
o41	#sin
v23	#angle[24]
C24	#push[24]
o2	#*
n-0.1
o2	#*
n-0.5
o0	#+
o41	#sin
v23	#angle[24]
o41	#sin
v24	#angle[25]
C25	#push[25]
o2	#*
n-0.1
o2	#*
n-0.5
o0	#+
o41	#sin
v24	#angle[25]
o41	#sin
v25	#angle[26]
C26	#push[26]
o2	#*
n-0.1
o2	#*
n-0.5
o0	#+
o41	#sin
v25	#angle[26]
o41	#sin
v26	#angle[27]
C27	#push[27]
o2	#*
n-0.1
o2	#*
n-0.5
o0	#+
o41	#sin
v26	#angle[27]
o41	#sin
v27	#angle[28]
C28	#push[28]
o2	#*
n-0.1
o2	#*
n-0.5
o0	#+
o41	#sin
v27	#angle[28]
o41	#sin
v28	#angle[29]
C29	#push[29]
o2	#*
n-0.1
o2	#*
n-0.5
o0	#+
o41	#sin
v28	#angle[29]
o41	#sin
v29	#angle[30]
C30	#push[30]
o2	#*
n-0.1
o2	#*
n-0.5
o0	#+
o41	#sin
v29	#angle[30]
o41	#sin
v30	#angle[31]
C31	#push[31]
o2	#*
n-0.1
o2	#*
n-0.5
o0	#+
o41	#sin
v30	#angle[31]
o41	#sin
v31	#angle[32]
C32	#push[32]
o2	#*
n-0.1
o2	#*
n-0.5
o0	#+
o41	#sin
v31	#angle[32]
o41	#sin
v32	#angle[33]
C33	#push[33]
o2	#*
n-0.1
o2	#*
n-0.5
o0	#+
o41	#sin
v32	#angle[33]
o41	#sin
v33	#angle[34]
C34	#push[34]
o2	#*
n-0.1
o2	#*
n-0.5
o0	#+
o41	#sin
v33	#angle[34]
o41	#sin
v34	#angle[35]
C35	#push[35]
o2	#*
n-0.1
o2	#*
n-0.5
o0	#+
o41	#sin
v34	#angle[35]
o41	#sin
v35	#angle[36]
C36	#push[36]
o2	#*
n-0.1
o2	#*
n-0.5
o0	#+
o41	#sin
v35	#angle[36]
o41	#sin
v36	#angle[37]
C37	#push[37]
o2	#*
n-0.1
o2	#*
n-0.5
o0	#+
o41	#sin
v36	#angle[37]
o41	#sin
v37	#angle[38]
C38	#push[38]
o2	#*
n-0.1
o2	#*
n-0.5
o0	#+
o41	#sin
v37	#angle[38]
o41	#sin
v38	#angle[39]
C39	#push[39]
o2	#*
n-0.1
o2	#*
n-0.5
o0	#+
o41	#sin
v38	#angle[39]
o41	#sin
v39	#angle[40]
C40	#push[40]
o2	#*
n-0.1
o2	#*
n-0.5
o0	#+
o41	#sin
v39	#angle[40]
o41	#sin
v40	#angle[41]
C41	#push[41]
o2	#*
n-0.1
o2	#*
n-0.5
o0	#+
o41	#sin
v40	#angle[41]
o41	#sin
v41	#angle[42]
C42	#push[42]
o2	#*
n-0.1
o2	#*
n-0.5
o0	#+
o41	#sin
v41	#angle[42]
o41	#sin
v42	#angle[43]
C43	#push[43]
o2	#*
n-0.1
o2	#*
n-0.5
o0	#+
o41	#sin
v42	#angle[43]
o41	#sin
v43	#angle[44]
C44	#push[44]
o2	#*
n-0.1
o2	#*
n-0.5
o0	#+
o41	#sin
v43	#angle[44]
o41	#sin
v44	#angle[45]
C45	#push[45]
o2	#*
n-0.1
o2	#*
n-0.5
o0	#+
o41	#sin
v44	#angle[45]
o41	#sin
v45	#angle[46]
C46	#push[46]
o2	#*
n-0.1
o2	#*
n-0.5
o0	#+
o41	#sin
v45	#angle[46]
o41	#sin
v46	#angle[47]
C47	#push[47]
o2	#*
n-0.1
o2	#*
n-0.5
o0	#+
o41	#sin
v46	#angle[47]
o41	#sin
v47	#angle[48]
C48	#push[48]
o2	#*
n-0.1
o2	#*
n-0.5
o0	#+
o41	#sin
v47	#angle[48]
o41	#sin
v48	#angle[49]
C49	#push[49]
o2	#*
n-0.1
o2	#*
n-0.5
o0	#+
o41	#sin
v48	#angle[49]
o41	#sin
v49	#angle[50]
C50	#push[50]
o2	#*
n-0.1
o2	#*
n-0.5
o0	#+
o41	#sin
v49	#angle[50]
o41	#sin
v50	#angle[51]
C51	#push[51]
o2	#*
n-0.1
o2	#*
n-0.5
o0	#+
o41	#sin
v50	#angle[51]
o41	#sin
v51	#angle[52]
C52	#push[52]
o2	#*
n-0.1
o2	#*
n-0.5
o0	#+
o41	#sin
v51	#angle[52]
o41	#sin
v52	#angle[53]
C53	#push[53]
o2	#*
n-0.1
o2	#*
n-0.5
o0	#+
o41	#sin
v52	#angle[53]
o41	#sin
v53	#angle[54]
C54	#push[54]
o2	#*
n-0.1
o2	#*
n-0.5
o0	#+
o41	#sin
v53	#angle[54]
o41	#sin
v54	#angle[55]
C55	#push[55]
o2	#*
n-0.1
o2	#*
n-0.5
o0	#+
o41	#sin
v54	#angle[55]
o41	#sin
v55	#angle[56]
C56	#push[56]
o2	#*
n-0.1
o2	#*
n-0.5
o0	#+
o41	#sin
v55	#angle[56]
o41	#sin
v56	#angle[57]
C57	#push[57]
o2	#*
n-0.1
o2	#*
n-0.5
o0	#+
o41	#sin
v56	#angle[57]
o41	#sin
v57	#angle[58]
C58	#push[58]
o2	#*
n-0.1
o2	#*
n-0.5
o0	#+
o41	#sin
v57	#angle[58]
o41	#sin
v58	#angle[59]
C59	#push[59]
o2	#*
n-0.1
o2	#*
n-0.5
o0	#+
o41	#sin
v58	#angle[59]
o41	#sin
v59	#angle[60]
C60	#push[60]
o2	#*
n-0.1
o2	#*
n-0.5
o0	#+
o41	#sin
v59	#angle[60]
o41	#sin
v60	#angle[61]
C61	#push[61]
o2	#*
n-0.1
o2	#*
n-0.5
o0	#+
o41	#sin
v60	#angle[61]
o41	#sin
v61	#angle[62]
C62	#push[62]
o2	#*
n-0.1
o2	#*
n-0.5
o0	#+
o41	#sin
v61	#angle[62]
o41	#sin
v62	#angle[63]
C63	#push[63]
o2	#*
n-0.1
o2	#*
n-0.5
o0	#+
o41	#sin
v62	#angle[63]
o41	#sin
v63	#angle[64]
C64	#push[64]
o2	#*
n-0.1
o2	#*
n-0.5
o0	#+
o41	#sin
v63	#angle[64]
o41	#sin
v64	#angle[65]
C65	#push[65]
o2	#*
n-0.1
o2	#*
n-0.5
o0	#+
o41	#sin
v64	#angle[65]
o41	#sin
v65	#angle[66]
C66	#push[66]
o2	#*
n-0.1
o2	#*
n-0.5
o0	#+
o41	#sin
v65	#angle[66]
o41	#sin
v66	#angle[67]
C67	#push[67]
o2	#*
n-0.1
o2	#*
n-0.5
o0	#+
o41	#sin
v66	#angle[67]
o41	#sin
v67	#angle[68]
C68	#push[68]
o2	#*
n-0.1
o2	#*
n-0.5
o0	#+
o41	#sin
v67	#angle[68]
o41	#sin
v68	#angle[69]
C69	#push[69]
o2	#*
n-0.1
o2	#*
n-0.5
o0	#+
o41	#sin
v68	#angle[69]
o41	#sin
v69	#angle[70]
C70	#push[70]
o2	#*
n-0.1
o2	#*
n-0.5
o0	#+
o41	#sin
v69	#angle[70]
o41	#sin
v70	#angle[71]
C71	#push[71]
o2	#*
n-0.1
o2	#*
n-0.5
o0	#+
o41	#sin
v70	#angle[71]
o41	#sin
v71	#angle[72]
C72	#push[72]
o2	#*
n-0.1
o2	#*
n-0.5
o0	#+
o41	#sin
v71	#angle[72]
o41	#sin
v72	#angle[73]
C73	#push[73]
o2	#*
n-0.1
o2	#*
n-0.5
o0	#+
o41	#sin
v72	#angle[73]
o41	#sin
v73	#angle[74]
C74	#push[74]
o2	#*
n-0.1
o2	#*
n-0.5
o0	#+
o41	#sin
v73	#angle[74]
o41	#sin
v74	#angle[75]
C75	#push[75]
o2	#*
n-0.1
o2	#*
n-0.5
o0	#+
o41	#sin
v74	#angle[75]
o41	#sin
v75	#angle[76]
C76	#push[76]
o2	#*
n-0.1
o2	#*
n-0.5
o0	#+
o41	#sin
v75	#angle[76]
o41	#sin
v76	#angle[77]
C77	#push[77]
o2	#*
n-0.1
o2	#*
n-0.5
o0	#+
o41	#sin
v76	#angle[77]
o41	#sin
v77	#angle[78]
C78	#push[78]
o2	#*
n-0.1
o2	#*
n-0.5
o0	#+
o41	#sin
v77	#angle[78]
o41	#sin
v78	#angle[79]
C79	#push[79]
o2	#*
n-0.1
o2	#*
n-0.5
o41	#sin
v78	#angle[79]
C80	#turn[0]
n0
C81	#turn[1]
n0
C82	#turn[2]
n0
C83	#turn[3]
n0
C84	#turn[4]
n0
C85	#turn[5]
n0
C86	#turn[6]
n0
C87	#turn[7]
n0
C88	#turn[8]
n0
C89	#turn[9]
n0
C90	#turn[10]
n0
C91	#turn[11]
n0
C92	#turn[12]
n0
C93	#turn[13]
n0
C94	#turn[14]
n0
C95	#turn[15]
n0
C96	#turn[16]
n0
C97	#turn[17]
n0
C98	#turn[18]
n0
C99	#turn[19]
n0
C100	#turn[20]
n0
C101	#turn[21]
n0
C102	#turn[22]
n0
C103	#turn[23]
n0
C104	#turn[24]
n0
C105	#turn[25]
n0
C106	#turn[26]
n0
C107	#turn[27]
n0
C108	#turn[28]
n0
C109	#turn[29]
n0
C110	#turn[30]
n0
C111	#turn[31]
n0
C112	#turn[32]
n0
C113	#turn[33]
n0
C114	#turn[34]
n0
C115	#turn[35]
n0
C116	#turn[36]
n0
C117	#turn[37]
n0
C118	#turn[38]
n0
C119	#turn[39]
n0
C120	#turn[40]
n0
C121	#turn[41]
n0
C122	#turn[42]
n0
C123	#turn[43]
n0
C124	#turn[44]
n0
C125	#turn[45]
n0
C126	#turn[46]
n0
C127	#turn[47]
n0
C128	#turn[48]
n0
C129	#turn[49]
n0
C130	#turn[50]
n0
C131	#turn[51]
n0
C132	#turn[52]
n0
C133	#turn[53]
n0
C134	#turn[54]
n0
C135	#turn[55]
n0
C136	#turn[56]
n0
C137	#turn[57]
n0
C138	#turn[58]
n0
C139	#turn[59]
n0
C140	#turn[60]
n0
C141	#turn[61]
n0
C142	#turn[62]
n0
C143	#turn[63]
n0
C144	#turn[64]
n0
C145	#turn[65]
n0
C146	#turn[66]
n0
C147	#turn[67]
n0
C148	#turn[68]
n0
C149	#turn[69]
n0
C150	#turn[70]
n0
C151	#turn[71]
n0
C152	#turn[72]
n0
C153	#turn[73]
n0
C154	#turn[74]
n0
C155	#turn[75]
n0
C156	#turn[76]
n0
C157	#turn[77]
n0
C158	#turn[78]
n0
C159	#turn[79]
n0
O0 0	#effort
o2	#*
n0.1
o54	# sumlist
80	# (n)
o5	#^
v79	#torque[0]
n2
o5	#^
v80	#torque[1]
n2
o5	#^
v81	#torque[2]
n2
o5	#^
v82	#torque[3]
n2
o5	#^
v83	#torque[4]
n2
o5	#^
v84	#torque[5]
n2
o5	#^
v85	#torque[6]
n2
o5	#^
v86	#torque[7]
n2
o5	#^
v87	#torque[8]
n2
o5	#^
v88	#torque[9]
n2
o5	#^
v89	#torque[10]
n2
o5	#^
v90	#torque[11]
n2
o5	#^
v91	#torque[12]
n2
o5	#^
v92	#torque[13]
n2
o5	#^
v93	#torque[14]
n2
o5	#^
v94	#torque[15]
n2
o5	#^
v95	#torque[16]
n2
o5	#^
v96	#torque[17]
n2
o5	#^
v97	#torque[18]
n2
o5	#^
v98	#torque[19]
n2
o5	#^
v99	#torque[20]
n2
o5	#^
v100	#torque[21]
n2
o5	#^
v101	#torque[22]
n2
o5	#^
v102	#torque[23]
n2
o5	#^
v103	#torque[24]
n2
o5	#^
v104	#torque[25]
n2
o5	#^
v105	#torque[26]
n2
o5	#^
v106	#torque[27]
n2
o5	#^
v107	#torque[28]
n2
o5	#^
v108	#torque[29]
n2
o5	#^
v109	#torque[30]
n2
o5	#^
v110	#torque[31]
n2
o5	#^
v111	#torque[32]
n2
o5	#^
v112	#torque[33]
n2
o5	#^
v113	#torque[34]
n2
o5	#^
v114	#torque[35]
n2
o5	#^
v115	#torque[36]
n2
o5	#^
v116	#torque[37]
n2
o5	#^
v117	#torque[38]
n2
o5	#^
v118	#torque[39]
n2
o5	#^
v119	#torque[40]
n2
o5	#^
v120	#torque[41]
n2
o5	#^
v121	#torque[42]
n2
o5	#^
v122	#torque[43]
n2
o5	#^
v123	#torque[44]
n2
o5	#^
v124	#torque[45]
n2
o5	#^
v125	#torque[46]
n2
o5	#^
v126	#torque[47]
n2
o5	#^
v127	#torque[48]
n2
o5	#^
v128	#torque[49]
n2
o5	#^
v129	#torque[50]
n2
o5	#^
v130	#torque[51]
n2
o5	#^
v131	#torque[52]
n2
o5	#^
v132	#torque[53]
n2
o5	#^
v133	#torque[54]
n2
o5	#^
v134	#torque[55]
n2
o5	#^
v135	#torque[56]
n2
o5	#^
v136	#torque[57]
n2
o5	#^
v137	#torque[58]
n2
o5	#^
v138	#torque[59]
n2
o5	#^
v139	#torque[60]
n2
o5	#^
v140	#torque[61]
n2
o5	#^
v141	#torque[62]
n2
o5	#^
v142	#torque[63]
n2
o5	#^
v143	#torque[64]
n2
o5	#^
v144	#torque[65]
n2
o5	#^
v145	#torque[66]
n2
o5	#^
v146	#torque[67]
n2
o5	#^
v147	#torque[68]
n2
o5	#^
v148	#torque[69]
n2
o5	#^
v149	#torque[70]
n2
o5	#^
v150	#torque[71]
n2
o5	#^
v151	#torque[72]
n2
o5	#^
v152	#torque[73]
n2
o5	#^
v153	#torque[74]
n2
o5	#^
v154	#torque[75]
n2
o5	#^
v155	#torque[76]
n2
o5	#^
v156	#torque[77]
n2
o5	#^
v157	#torque[78]
n2
o5	#^
v158	#torque[79]
n2
x0	# initial guess
r	#160 ranges (rhs's)
4 0.0	#push[0]
4 0.0	#push[1]
4 0.0	#push[2]
4 0.0	#push[3]
4 0.0	#push[4]
4 0.0	#push[5]
4 0.0	#push[6]
4 0.0	#push[7]
4 0.0	#push[8]
4 0.0	#push[9]
4 0.0	#push[10]
4 0.0	#push[11]
4 0.0	#push[12]
4 0.0	#push[13]
4 0.0	#push[14]
4 0.0	#push[15]
4 0.0	#push[16]
4 0.0	#push[17]
4 0.0	#push[18]
4 0.0	#push[19]
4 0.0	#push[20]
4 0.0	#push[21]
4 0.0	#push[22]
4 0.0	#push[23]
4 0.0	#push[24]
4 0.0	#push[25]
4 0.0	#push[26]
4 0.0	#push[27]
4 0.0	#push[28]
4 0.0	#push[29]
4 0.0	#push[30]
4 0.0	#push[31]
4 0.0	#push[32]
4 0.0	#push[33]
4 0.0	#push[34]
4 0.0	#push[35]
4 0.0	#push[36]
4 0.0	#push[37]
4 0.0	#push[38]
4 0.0	#push[39]
4 0.0	#push[40]
4 0.0	#push[41]
4 0.0	#push[42]
4 0.0	#push[43]
4 0.0	#push[44]
4 0.0	#push[45]
4 0.0	#push[46]
4 0.0	#push[47]
4 0.0	#push[48]
4 0.0	#push[49]
4 0.0	#push[50]
4 0.0	#push[51]
4 0.0	#push[52]
4 0.0	#push[53]
4 0.0	#push[54]
4 0.0	#push[55]
4 0.0	#push[56]
4 0.0	#push[57]
4 0.0	#push[58]
4 0.0	#push[59]
4 0.0	#push[60]
4 0.0	#push[61]
4 0.0	#push[62]
4 0.0	#push[63]
4 0.0	#push[64]
4 0.0	#push[65]
4 0.0	#push[66]
4 0.0	#push[67]
4 0.0	#push[68]
4 0.0	#push[69]
4 0.0	#push[70]
4 0.0	#push[71]
4 0.0	#push[72]
4 0.0	#push[73]
4 0.0	#push[74]
4 0.0	#push[75]
4 0.0	#push[76]
4 0.0	#push[77]
4 0.0	#push[78]
4 -6.123233995736766e-18	#push[79]
4 0.0	#turn[0]
4 0.0	#turn[1]
4 0.0	#turn[2]
4 0.0	#turn[3]
4 0.0	#turn[4]
4 0.0	#turn[5]
4 0.0	#turn[6]
4 0.0	#turn[7]
4 0.0	#turn[8]
4 0.0	#turn[9]
4 0.0	#turn[10]
4 0.0	#turn[11]
4 0.0	#turn[12]
4 0.0	#turn[13]
4 0.0	#turn[14]
4 0.0	#turn[15]
4 0.0	#turn[16]
4 0.0	#turn[17]
4 0.0	#turn[18]
4 0.0	#turn[19]
4 0.0	#turn[20]
4 0.0	#turn[21]
4 0.0	#turn[22]
4 0.0	#turn[23]
4 0.0	#turn[24]
4 0.0	#turn[25]
4 0.0	#turn[26]
4 0.0	#turn[27]
4 0.0	#turn[28]
4 0.0	#turn[29]
4 0.0	#turn[30]
4 0.0	#turn[31]
4 0.0	#turn[32]
4 0.0	#turn[33]
4 0.0	#turn[34]
4 0.0	#turn[35]
4 0.0	#turn[36]
4 0.0	#turn[37]
4 0.0	#turn[38]
4 0.0	#turn[39]
4 0.0	#turn[40]
4 0.0	#turn[41]
4 0.0	#turn[42]
4 0.0	#turn[43]
4 0.0	#turn[44]
4 0.0	#turn[45]
4 0.0	#turn[46]
4 0.0	#turn[47]
4 0.0	#turn[48]
4 0.0	#turn[49]
4 0.0	#turn[50]
4 0.0	#turn[51]
4 0.0	#turn[52]
4 0.0	#turn[53]
4 0.0	#turn[54]
4 0.0	#turn[55]
4 0.0	#turn[56]
4 0.0	#turn[57]
4 0.0	#turn[58]
4 0.0	#turn[59]
4 0.0	#turn[60]
4 0.0	#turn[61]
4 0.0	#turn[62]
4 0.0	#turn[63]
4 0.0	#turn[64]
4 0.0	#turn[65]
4 0.0	#turn[66]
4 0.0	#turn[67]
4 0.0	#turn[68]
4 0.0	#turn[69]
4 0.0	#turn[70]
4 0.0	#turn[71]
4 0.0	#turn[72]
4 0.0	#turn[73]
4 0.0	#turn[74]
4 0.0	#turn[75]
4 0.0	#turn[76]
4 0.0	#turn[77]
4 0.0	#turn[78]
4 -3.141592653589793	#turn[79]
b	#238 bounds (on variables)
3	#angle[1]
3	#angle[2]
3	#angle[3]
3	#angle[4]
3	#angle[5]
3	#angle[6]
3	#angle[7]
3	#angle[8]
3	#angle[9]
3	#angle[10]
3	#angle[11]
3	#angle[12]
3	#angle[13]
3	#angle[14]
3	#angle[15]
3	#angle[16]
3	#angle[17]
3	#angle[18]
3	#angle[19]
3	#angle[20]
3	#angle[21]
3	#angle[22]
3	#angle[23]
3	#angle[24]
3	#angle[25]
3	#angle[26]
3	#angle[27]
3	#angle[28]
3	#angle[29]
3	#angle[30]
3	#angle[31]
3	#angle[32]
3	#angle[33]
3	#angle[34]
3	#angle[35]
3	#angle[36]
3	#angle[37]
3	#angle[38]
3	#angle[39]
3	#angle[40]
3	#angle[41]
3	#angle[42]
3	#angle[43]
3	#angle[44]
3	#angle[45]
3	#angle[46]
3	#angle[47]
3	#angle[48]
3	#angle[49]
3	#angle[50]
3	#angle[51]
3	#angle[52]
3	#angle[53]
3	#angle[54]
3	#angle[55]
3	#angle[56]
3	#angle[57]
3	#angle[58]
3	#angle[59]
3	#angle[60]
3	#angle[61]
3	#angle[62]
3	#angle[63]
3	#angle[64]
3	#angle[65]
3	#angle[66]
3	#angle[67]
3	#angle[68]
3	#angle[69]
3	#angle[70]
3	#angle[71]
3	#angle[72]
3	#angle[73]
3	#angle[74]
3	#angle[75]
3	#angle[76]
3	#angle[77]
3	#angle[78]
3	#angle[79]
0 -0.6 0.6	#torque[0]
0 -0.6 0.6	#torque[1]
0 -0.6 0.6	#torque[2]
0 -0.6 0.6	#torque[3]
0 -0.6 0.6	#torque[4]
0 -0.6 0.6	#torque[5]
0 -0.6 0.6	#torque[6]
0 -0.6 0.6	#torque[7]
0 -0.6 0.6	#torque[8]
0 -0.6 0.6	#torque[9]
0 -0.6 0.6	#torque[10]
0 -0.6 0.6	#torque[11]
0 -0.6 0.6	#torque[12]
0 -0.6 0.6	#torque[13]
0 -0.6 0.6	#torque[14]
0 -0.6 0.6	#torque[15]
0 -0.6 0.6	#torque[16]
0 -0.6 0.6	#torque[17]
0 -0.6 0.6	#torque[18]
0 -0.6 0.6	#torque[19]
0 -0.6 0.6	#torque[20]
0 -0.6 0.6	#torque[21]
0 -0.6 0.6	#torque[22]
0 -0.6 0.6	#torque[23]
0 -0.6 0.6	#torque[24]
0 -0.6 0.6	#torque[25]
0 -0.6 0.6	#torque[26]
0 -0.6 0.6	#torque[27]
0 -0.6 0.6	#torque[28]
0 -0.6 0.6	#torque[29]
0 -0.6 0.6	#torque[30]
0 -0.6 0.6	#torque[31]
0 -0.6 0.6	#torque[32]
0 -0.6 0.6	#torque[33]
0 -0.6 0.6	#torque[34]
0 -0.6 0.6	#torque[35]
0 -0.6 0.6	#torque[36]
0 -0.6 0.6	#torque[37]
0 -0.6 0.6	#torque[38]
0 -0.6 0.6	#torque[39]
0 -0.6 0.6	#torque[40]
0 -0.6 0.6	#torque[41]
0 -0.6 0.6	#torque[42]
0 -0.6 0.6	#torque[43]
0 -0.6 0.6	#torque[44]
0 -0.6 0.6	#torque[45]
0 -0.6 0.6	#torque[46]
0 -0.6 0.6	#torque[47]
0 -0.6 0.6	#torque[48]
0 -0.6 0.6	#torque[49]
0 -0.6 0.6	#torque[50]
0 -0.6 0.6	#torque[51]
0 -0.6 0.6	#torque[52]
0 -0.6 0.6	#torque[53]
0 -0.6 0.6	#torque[54]
0 -0.6 0.6	#torque[55]
0 -0.6 0.6	#torque[56]
0 -0.6 0.6	#torque[57]
0 -0.6 0.6	#torque[58]
0 -0.6 0.6	#torque[59]
0 -0.6 0.6	#torque[60]
0 -0.6 0.6	#torque[61]
0 -0.6 0.6	#torque[62]
0 -0.6 0.6	#torque[63]
0 -0.6 0.6	#torque[64]
0 -0.6 0.6	#torque[65]
0 -0.6 0.6	#torque[66]
0 -0.6 0.6	#torque[67]
0 -0.6 0.6	#torque[68]
0 -0.6 0.6	#torque[69]
0 -0.6 0.6	#torque[70]
0 -0.6 0.6	#torque[71]
0 -0.6 0.6	#torque[72]
0 -0.6 0.6	#torque[73]
0 -0.6 0.6	#torque[74]
0 -0.6 0.6	#torque[75]
0 -0.6 0.6	#torque[76]
0 -0.6 0.6	#torque[77]
0 -0.6 0.6	#torque[78]
0 -0.6 0.6	#torque[79]
3	#speed[1]
3	#speed[2]
3	#speed[3]
3	#speed[4]
3	#speed[5]
3	#speed[6]
3	#speed[7]
3	#speed[8]
3	#speed[9]
3	#speed[10]
3	#speed[11]
3	#speed[12]
3	#speed[13]
3	#speed[14]
3	#speed[15]
3	#speed[16]
3	#speed[17]
3	#speed[18]
3	#speed[19]
3	#speed[20]
3	#speed[21]
3	#speed[22]
3	#speed[23]
3	#speed[24]
3	#speed[25]
3	#speed[26]
3	#speed[27]
3	#speed[28]
3	#speed[29]
3	#speed[30]
3	#speed[31]
3	#speed[32]
3	#speed[33]
3	#speed[34]
3	#speed[35]
3	#speed[36]
3	#speed[37]
3	#speed[38]
3	#speed[39]
3	#speed[40]
3	#speed[41]
3	#speed[42]
3	#speed[43]
3	#speed[44]
3	#speed[45]
3	#speed[46]
3	#speed[47]
3	#speed[48]
3	#speed[49]
3	#speed[50]
3	#speed[51]
3	#speed[52]
3	#speed[53]
3	#speed[54]
3	#speed[55]
3	#speed[56]
3	#speed[57]
3	#speed[58]
3	#speed[59]
3	#speed[60]
3	#speed[61]
3	#speed[62]
3	#speed[63]
3	#speed[64]
3	#speed[65]
3	#speed[66]
3	#speed[67]
3	#speed[68]
3	#speed[69]
3	#speed[70]
3	#speed[71]
3	#speed[72]
3	#speed[73]
3	#speed[74]
3	#speed[75]
3	#speed[76]
3	#speed[77]
3	#speed[78]
3	#speed[79]
k237	#intermediate Jacobian column lengths
4
8
12
16
20
24
28
32
36
40
44
48
52
56
60
64
68
72
76
80
84
88
92
96
100
104
108
112
116
120
124
128
132
136
140
144
148
152
156
160
164
168
172
176
180
184
188
192
196
200
204
208
212
216
220
224
228
232
236
240
244
248
252
256
260
264
268
272
276
280
284
288
292
296
300
304
308
312
316
317
318
319
320
321
322
323
324
325
326
327
328
329
330
331
332
333
334
335
336
337
338
339
340
341
342
343
344
345
346
347
348
349
350
351
352
353
354
355
356
357
358
359
360
361
362
363
364
365
366
367
368
369
370
371
372
373
374
375
376
377
378
379
380
381
382
383
384
385
386
387
388
389
390
391
392
393
394
395
396
400
404
408
412
416
420
424
428
432
436
440
444
448
452
456
460
464
468
472
476
480
484
488
492
496
500
504
508
512
516
520
524
528
532
536
540
544
548
552
556
560
564
568
572
576
580
584
588
592
596
600
604
608
612
616
620
624
628
632
636
640
644
648
652
656
660
664
668
672
676
680
684
688
692
696
700
704
708
J0 3	#push[0]
0 0
79 -0.1
159 1
J1 5	#push[1]
0 0
1 0
80 -0.1
159 -1
160 1
J2 5	#push[2]
1 0
2 0
81 -0.1
160 -1
161 1
J3 5	#push[3]
2 0
3 0
82 -0.1
161 -1
162 1
J4 5	#push[4]
3 0
4 0
83 -0.1
162 -1
163 1
J5 5	#push[5]
4 0
5 0
84 -0.1
163 -1
164 1
J6 5	#push[6]
5 0
6 0
85 -0.1
164 -1
165 1
J7 5	#push[7]
6 0
7 0
86 -0.1
165 -1
166 1
J8 5	#push[8]
7 0
8 0
87 -0.1
166 -1
167 1
J9 5	#push[9]
8 0
9 0
88 -0.1
167 -1
168 1
J10 5	#push[10]
9 0
10 0
89 -0.1
168 -1
169 1
J11 5	#push[11]
10 0
11 0
90 -0.1
169 -1
170 1
J12 5	#push[12]
11 0
12 0
91 -0.1
170 -1
171 1
J13 5	#push[13]
12 0
13 0
92 -0.1
171 -1
172 1
J14 5	#push[14]
13 0
14 0
93 -0.1
172 -1
173 1
J15 5	#push[15]
14 0
15 0
94 -0.1
173 -1
174 1
J16 5	#push[16]
15 0
16 0
95 -0.1
174 -1
175 1
J17 5	#push[17]
16 0
17 0
96 -0.1
175 -1
176 1
J18 5	#push[18]
17 0
18 0
97 -0.1
176 -1
177 1
J19 5	#push[19]
18 0
19 0
98 -0.1
177 -1
178 1
J20 5	#push[20]
19 0
20 0
99 -0.1
178 -1
179 1
J21 5	#push[21]
20 0
21 0
100 -0.1
179 -1
180 1
J22 5	#push[22]
21 0
22 0
101 -0.1
180 -1
181 1
J23 5	#push[23]
22 0
23 0
102 -0.1
181 -1
182 1
J24 5	#push[24]
23 0
24 0
103 -0.1
182 -1
183 1
J25 5	#push[25]
24 0
25 0
104 -0.1
183 -1
184 1
J26 5	#push[26]
25 0
26 0
105 -0.1
184 -1
185 1
J27 5	#push[27]
26 0
27 0
106 -0.1
185 -1
186 1
J28 5	#push[28]
27 0
28 0
107 -0.1
186 -1
187 1
J29 5	#push[29]
28 0
29 0
108 -0.1
187 -1
188 1
J30 5	#push[30]
29 0
30 0
109 -0.1
188 -1
189 1
J31 5	#push[31]
30 0
31 0
110 -0.1
189 -1
190 1
J32 5	#push[32]
31 0
32 0
111 -0.1
190 -1
191 1
J33 5	#push[33]
32 0
33 0
112 -0.1
191 -1
192 1
J34 5	#push[34]
33 0
34 0
113 -0.1
192 -1
193 1
J35 5	#push[35]
34 0
35 0
114 -0.1
193 -1
194 1
J36 5	#push[36]
35 0
36 0
115 -0.1
194 -1
195 1
J37 5	#push[37]
36 0
37 0
116 -0.1
195 -1
196 1
J38 5	#push[38]
37 0
38 0
117 -0.1
196 -1
197 1
J39 5	#push[39]
38 0
39 0
118 -0.1
197 -1
198 1
J40 5	#push[40]
39 0
40 0
119 -0.1
198 -1
199 1
J41 5	#push[41]
40 0
41 0
120 -0.1
199 -1
200 1
J42 5	#push[42]
41 0
42 0
121 -0.1
200 -1
201 1
J43 5	#push[43]
42 0
43 0
122 -0.1
201 -1
202 1
J44 5	#push[44]
43 0
44 0
123 -0.1
202 -1
203 1
J45 5	#push[45]
44 0
45 0
124 -0.1
203 -1
204 1
J46 5	#push[46]
45 0
46 0
125 -0.1
204 -1
205 1
J47 5	#push[47]
46 0
47 0
126 -0.1
205 -1
206 1
J48 5	#push[48]
47 0
48 0
127 -0.1
206 -1
207 1
J49 5	#push[49]
48 0
49 0
128 -0.1
207 -1
208 1
J50 5	#push[50]
49 0
50 0
129 -0.1
208 -1
209 1
J51 5	#push[51]
50 0
51 0
130 -0.1
209 -1
210 1
J52 5	#push[52]
51 0
52 0
131 -0.1
210 -1
211 1
J53 5	#push[53]
52 0
53 0
132 -0.1
211 -1
212 1
J54 5	#push[54]
53 0
54 0
133 -0.1
212 -1
213 1
J55 5	#push[55]
54 0
55 0
134 -0.1
213 -1
214 1
J56 5	#push[56]
55 0
56 0
135 -0.1
214 -1
215 1
J57 5	#push[57]
56 0
57 0
136 -0.1
215 -1
216 1
J58 5	#push[58]
57 0
58 0
137 -0.1
216 -1
217 1
J59 5	#push[59]
58 0
59 0
138 -0.1
217 -1
218 1
J60 5	#push[60]
59 0
60 0
139 -0.1
218 -1
219 1
J61 5	#push[61]
60 0
61 0
140 -0.1
219 -1
220 1
J62 5	#push[62]
61 0
62 0
141 -0.1
220 -1
221 1
J63 5	#push[63]
62 0
63 0
142 -0.1
221 -1
222 1
J64 5	#push[64]
63 0
64 0
143 -0.1
222 -1
223 1
J65 5	#push[65]
64 0
65 0
144 -0.1
223 -1
224 1
J66 5	#push[66]
65 0
66 0
145 -0.1
224 -1
225 1
J67 5	#push[67]
66 0
67 0
146 -0.1
225 -1
226 1
J68 5	#push[68]
67 0
68 0
147 -0.1
226 -1
227 1
J69 5	#push[69]
68 0
69 0
148 -0.1
227 -1
228 1
J70 5	#push[70]
69 0
70 0
149 -0.1
228 -1
229 1
J71 5	#push[71]
70 0
71 0
150 -0.1
229 -1
230 1
J72 5	#push[72]
71 0
72 0
151 -0.1
230 -1
231 1
J73 5	#push[73]
72 0
73 0
152 -0.1
231 -1
232 1
J74 5	#push[74]
73 0
74 0
153 -0.1
232 -1
233 1
J75 5	#push[75]
74 0
75 0
154 -0.1
233 -1
234 1
J76 5	#push[76]
75 0
76 0
155 -0.1
234 -1
235 1
J77 5	#push[77]
76 0
77 0
156 -0.1
235 -1
236 1
J78 5	#push[78]
77 0
78 0
157 -0.1
236 -1
237 1
J79 3	#push[79]
78 0
158 -0.1
237 -1
J80 2	#turn[0]
0 1
159 -0.05
J81 4	#turn[1]
0 -1
1 1
159 -0.05
160 -0.05
J82 4	#turn[2]
1 -1
2 1
160 -0.05
161 -0.05
J83 4	#turn[3]
2 -1
3 1
161 -0.05
162 -0.05
J84 4	#turn[4]
3 -1
4 1
162 -0.05
163 -0.05
J85 4	#turn[5]
4 -1
5 1
163 -0.05
164 -0.05
J86 4	#turn[6]
5 -1
6 1
164 -0.05
165 -0.05
J87 4	#turn[7]
6 -1
7 1
165 -0.05
166 -0.05
J88 4	#turn[8]
7 -1
8 1
166 -0.05
167 -0.05
J89 4	#turn[9]
8 -1
9 1
167 -0.05
168 -0.05
J90 4	#turn[10]
9 -1
10 1
168 -0.05
169 -0.05
J91 4	#turn[11]
10 -1
11 1
169 -0.05
170 -0.05
J92 4	#turn[12]
11 -1
12 1
170 -0.05
171 -0.05
J93 4	#turn[13]
12 -1
13 1
171 -0.05
172 -0.05
J94 4	#turn[14]
13 -1
14 1
172 -0.05
173 -0.05
J95 4	#turn[15]
14 -1
15 1
173 -0.05
174 -0.05
J96 4	#turn[16]
15 -1
16 1
174 -0.05
175 -0.05
J97 4	#turn[17]
16 -1
17 1
175 -0.05
176 -0.05
J98 4	#turn[18]
17 -1
18 1
176 -0.05
177 -0.05
J99 4	#turn[19]
18 -1
19 1
177 -0.05
178 -0.05
J100 4	#turn[20]
19 -1
20 1
178 -0.05
179 -0.05
J101 4	#turn[21]
20 -1
21 1
179 -0.05
180 -0.05
J102 4	#turn[22]
21 -1
22 1
180 -0.05
181 -0.05
J103 4	#turn[23]
22 -1
23 1
181 -0.05
182 -0.05
J104 4	#turn[24]
23 -1
24 1
182 -0.05
183 -0.05
J105 4	#turn[25]
24 -1
25 1
183 -0.05
184 -0.05
J106 4	#turn[26]
25 -1
26 1
184 -0.05
185 -0.05
J107 4	#turn[27]
26 -1
27 1
185 -0.05
186 -0.05
J108 4	#turn[28]
27 -1
28 1
186 -0.05
187 -0.05
J109 4	#turn[29]
28 -1
29 1
187 -0.05
188 -0.05
J110 4	#turn[30]
29 -1
30 1
188 -0.05
189 -0.05
J111 4	#turn[31]
30 -1
31 1
189 -0.05
190 -0.05
J112 4	#turn[32]
31 -1
32 1
190 -0.05
191 -0.05
J113 4	#turn[33]
32 -1
33 1
191 -0.05
192 -0.05
J114 4	#turn[34]
33 -1
34 1
192 -0.05
193 -0.05
J115 4	#turn[35]
34 -1
35 1
193 -0.05
194 -0.05
J116 4	#turn[36]
35 -1
36 1
194 -0.05
195 -0.05
J117 4	#turn[37]
36 -1
37 1
195 -0.05
196 -0.05
J118 4	#turn[38]
37 -1
38 1
196 -0.05
197 -0.05
J119 4	#turn[39]
38 -1
39 1
197 -0.05
198 -0.05
J120 4	#turn[40]
39 -1
40 1
198 -0.05
199 -0.05
J121 4	#turn[41]
40 -1
41 1
199 -0.05
200 -0.05
J122 4	#turn[42]
41 -1
42 1
200 -0.05
201 -0.05
J123 4	#turn[43]
42 -1
43 1
201 -0.05
202 -0.05
J124 4	#turn[44]
43 -1
44 1
202 -0.05
203 -0.05
J125 4	#turn[45]
44 -1
45 1
203 -0.05
204 -0.05
J126 4	#turn[46]
45 -1
46 1
204 -0.05
205 -0.05
J127 4	#turn[47]
46 -1
47 1
205 -0.05
206 -0.05
J128 4	#turn[48]
47 -1
48 1
206 -0.05
207 -0.05
J129 4	#turn[49]
48 -1
49 1
207 -0.05
208 -0.05
J130 4	#turn[50]
49 -1
50 1
208 -0.05
209 -0.05
J131 4	#turn[51]
50 -1
51 1
209 -0.05
210 -0.05
J132 4	#turn[52]
51 -1
52 1
210 -0.05
211 -0.05
J133 4	#turn[53]
52 -1
53 1
211 -0.05
212 -0.05
J134 4	#turn[54]
53 -1
54 1
212 -0.05
213 -0.05
J135 4	#turn[55]
54 -1
55 1
213 -0.05
214 -0.05
J136 4	#turn[56]
55 -1
56 1
214 -0.05
215 -0.05
J137 4	#turn[57]
56 -1
57 1
215 -0.05
216 -0.05
J138 4	#turn[58]
57 -1
58 1
216 -0.05
217 -0.05
J139 4	#turn[59]
58 -1
59 1
217 -0.05
218 -0.05
J140 4	#turn[60]
59 -1
60 1
218 -0.05
219 -0.05
J141 4	#turn[61]
60 -1
61 1
219 -0.05
220 -0.05
J142 4	#turn[62]
61 -1
62 1
220 -0.05
221 -0.05
J143 4	#turn[63]
62 -1
63 1
221 -0.05
222 -0.05
J144 4	#turn[64]
63 -1
64 1
222 -0.05
223 -0.05
J145 4	#turn[65]
64 -1
65 1
223 -0.05
224 -0.05
J146 4	#turn[66]
65 -1
66 1
224 -0.05
225 -0.05
J147 4	#turn[67]
66 -1
67 1
225 -0.05
226 -0.05
J148 4	#turn[68]
67 -1
68 1
226 -0.05
227 -0.05
J149 4	#turn[69]
68 -1
69 1
227 -0.05
228 -0.05
J150 4	#turn[70]
69 -1
70 1
228 -0.05
229 -0.05
J151 4	#turn[71]
70 -1
71 1
229 -0.05
230 -0.05
J152 4	#turn[72]
71 -1
72 1
230 -0.05
231 -0.05
J153 4	#turn[73]
72 -1
73 1
231 -0.05
232 -0.05
J154 4	#turn[74]
73 -1
74 1
232 -0.05
233 -0.05
J155 4	#turn[75]
74 -1
75 1
233 -0.05
234 -0.05
J156 4	#turn[76]
75 -1
76 1
234 -0.05
235 -0.05
J157 4	#turn[77]
76 -1
77 1
235 -0.05
236 -0.05
J158 4	#turn[78]
77 -1
78 1
236 -0.05
237 -0.05
J159 2	#turn[79]
78 -1
237 -0.05
G0 80	#effort
79 0
80 0
81 0
82 0
83 0
84 0
85 0
86 0
87 0
88 0
89 0
90 0
91 0
92 0
93 0
94 0
95 0
96 0
97 0
98 0
99 0
100 0
101 0
102 0
103 0
104 0
105 0
106 0
107 0
108 0
109 0
110 0
111 0
112 0
113 0
114 0
115 0
116 0
117 0
118 0
119 0
120 0
121 0
122 0
123 0
124 0
125 0
126 0
127 0
128 0
129 0
130 0
131 0
132 0
133 0
134 0
135 0
136 0
137 0
138 0
139 0
140 0
141 0
142 0
143 0
144 0
145 0
146 0
147 0
148 0
149 0
150 0
151 0
152 0
153 0
154 0
155 0
156 0
157 0
158 0
