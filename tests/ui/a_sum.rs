const CIRCUIT: qgimli::Circuit<u32> = qgimli::gimli_circuit!(word = 8 + 8);

fn main() {
    CIRCUIT.permute(&mut [0; 12]);
}
