const CIRCUIT: qgimli::Circuit<u32> = qgimli::gimli_circuit!(inverse = 1);

fn main() {
    CIRCUIT.permute(&mut [0; 12]);
}
