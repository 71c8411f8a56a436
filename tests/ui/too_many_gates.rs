const CIRCUIT: qgimli::Circuit<u32> = qgimli::gimli_circuit!(word = 64, rounds = 255);

fn main() {
    CIRCUIT.permute(&mut [0; 12]);
}
