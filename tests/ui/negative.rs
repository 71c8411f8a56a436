const CIRCUIT: qgimli::Circuit<u32> = qgimli::gimli_circuit!(rounds = -1);

fn main() {
    CIRCUIT.permute(&mut [0; 12]);
}
