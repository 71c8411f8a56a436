const NETLIST: qgimli::Netlist<qgimli::Op> = qgimli::gimli_circuit!(design = compact, scratch = 52, basis = folded);

fn main() {}
