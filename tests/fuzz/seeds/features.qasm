OPENQASM 3;
gate g(v) a,b { u3(v,0,-v/2) a; cx a,b; }
gate k a,b { p(pi/8) a; gphase(pi); cz a,b; p(-pi/8) a; }
qubit[24] q; bit[2] m;
let r = q[4:-2:0] ++ q[{7,9}];
m = measure q[0:1];
if (m == 2 && !m[0]) { g(pi/2) q[0],q[1]; } else inv @ pow(2) @ t r;
negctrl(2) @ k r[0],r[1],r[2],r[-1];
crx(3.1416) q[0],q[1];
