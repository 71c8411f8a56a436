qgimli::gimli_circuit!(rounds = 2);

fn main() {}
