const CIRCUIT: qgimli::Circuit<u32> = qgimli::gimli_circuit!(rotations = [1, 2]);

fn main() {
    CIRCUIT.permute(&mut [0; 12]);
}
