const CIRCUIT: qgimli::Circuit<u32> = qgimli::gimli_circuit!(rotations = 12);

fn main() {
    CIRCUIT.permute(&mut [0; 12]);
}
