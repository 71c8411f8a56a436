const CIRCUIT: qgimli::Circuit<u32> = qgimli::gimli_circuit!(rounds = 2.5);

fn main() {
    CIRCUIT.permute(&mut [0; 12]);
}
