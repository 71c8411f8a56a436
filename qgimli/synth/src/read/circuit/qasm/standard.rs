//! The gates of `qelib1.inc` and `stdgates.inc`, and some that toolkits write without defining them.

/// What each gate is, global phase included, which counts under a control. `on_z(a, b)` has the
/// phases a and b on the eigenvectors +1 and −1 of Z, and likewise for the others. `either(a)` is a
/// global phase that the specification has and Qiskit has not.
pub(super) const EXACT: &str = "
    x a { on_x(0,pi) a; }  y a { on_y(0,pi) a; }  h a { on_h(0,pi) a; }  swap a,b { on_swap(0,pi) a,b; }
    p(l) a { on_z(0,l) a; }  u1(l) a { p(l) a; }  phase(l) a { p(l) a; }
    z a { p(pi) a; }  s a { p(pi/2) a; }  sdg a { p(-pi/2) a; }  t a { p(pi/4) a; }  tdg a { p(-pi/4) a; }
    sx a { on_x(0,pi/2) a; }  sxdg a { on_x(0,-pi/2) a; }  id a { }  u0(l) a { }
    rx(l) a { on_x(-l/2,l/2) a; }  ry(l) a { on_y(-l/2,l/2) a; }  rz(l) a { on_z(-l/2,l/2) a; }
    u(t,f,l) a { phased_u(t,f,l,0) a; }  U(t,f,l) a { either(t/2); u(t,f,l) a; }
    u3(t,f,l) a { either(f/2); either(l/2); u(t,f,l) a; }  u2(f,l) a { u3(pi/2,f,l) a; }
    cx a,b { ctrl @ x a,b; }  CX a,b { cx a,b; }  cy a,b { ctrl @ y a,b; }  cz a,b { ctrl @ z a,b; }
    ch a,b { ctrl @ h a,b; }  csx a,b { ctrl @ sx a,b; }  cswap a,b,c { ctrl @ swap a,b,c; }
    cp(l) a,b { ctrl @ p(l) a,b; }  cu1(l) a,b { cp(l) a,b; }  cphase(l) a,b { cp(l) a,b; }
    crx(l) a,b { ctrl @ rx(l) a,b; }  cry(l) a,b { ctrl @ ry(l) a,b; }  crz(l) a,b { ctrl @ rz(l) a,b; }
    cu(t,f,l,g) a,b { ctrl @ phased_u(t,f,l,g) a,b; }  cu3(t,f,l) a,b { cu(t,f,l,0) a,b; }
    ccx a,b,c { ctrl(2) @ x a,b,c; }  ccz a,b,c { ctrl(2) @ z a,b,c; }
    c3x a,b,c,d { ctrl(3) @ x a,b,c,d; }  c4x a,b,c,d,e { ctrl(4) @ x a,b,c,d,e; }
    rzz(l) a,b { cx a,b; rz(l) b; cx a,b; }  rxx(l) a,b { cx a,b; rx(l) a; cx a,b; }
    rccx a,b,c { cz a,c; ccx a,b,c; ctrl @ s a,b; }
    rc3x a,b,c,d { ctrl(2) @ rz(-pi) a,b,d; ctrl(3) @ rx(-pi) a,b,c,d; }
    c3sqrtx a,b,c,d { ctrl(3) @ sx a,b,c,d; }  iswap a,b { s a; s b; h a; cx a,b; cx b,a; h b; }";

/// Braket's names, and what they stand for.
pub(super) const ALIASES: [(&str, &str); 7] = [
    ("cnot", "cx"),
    ("si", "sdg"),
    ("ti", "tdg"),
    ("v", "sx"),
    ("vi", "sxdg"),
    ("i", "id"),
    ("phaseshift", "p"),
];

/// How some of them are counted where no control or power applies.
pub(super) const PLAIN: &str = "
    rx(l) a { u(l,-pi/2,pi/2) a; }  ry(l) a { u(l,0,0) a; }
    cy a,b { sdg b; cx a,b; s b; }
    crz(l) a,b { p(l/2) b; cx a,b; p(-l/2) b; cx a,b; }
    cp(l) a,b { p(l/2) a; crz(l) a,b; }  cu1(l) a,b { cp(l) a,b; }  cphase(l) a,b { cp(l) a,b; }
    csx a,b { h b; cp(pi/2) a,b; h b; }
    rxx(l) a,b { h a; h b; rzz(l) a,b; h a; h b; }
    rccx a,b,c { h c; t c; cx b,c; tdg c; cx a,c; t c; cx b,c; tdg c; h c; }
    rc3x a,b,c,d {
        h d; t d; cx c,d; tdg d; h d;
        cx a,d; t d; cx b,d; tdg d; cx a,d; t d; cx b,d; tdg d;
        h d; t d; cx c,d; tdg d; h d;
    }";

/// These stand for themselves.
pub(super) const OURS: [&str; 14] =
    ["x", "y", "z", "h", "s", "sdg", "t", "tdg", "cx", "CX", "cz", "swap", "ccx", "ccz"];
