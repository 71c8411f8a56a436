const X: u32 = 2;
const CIRCUIT: qgimli::Circuit<u32> = qgimli::gimli_circuit!(rotations = (X, 1));

fn main() {
    let _ = X;
    CIRCUIT.permute(&mut [0; 12]);
}
