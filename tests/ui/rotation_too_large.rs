const CIRCUIT: qgimli::Circuit<u32> = qgimli::gimli_circuit!(word = 16, rotations = (12, 16));

fn main() {
    CIRCUIT.permute(&mut [0; 12]);
}
