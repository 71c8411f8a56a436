const CIRCUIT: qgimli::Circuit<u32> = qgimli::gimli_circuit!(rounds = 8, word = 16, rounds = 9);

fn main() {
    CIRCUIT.permute(&mut [0; 12]);
}
