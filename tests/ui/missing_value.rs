const CIRCUIT: qgimli::Circuit<u32> = qgimli::gimli_circuit!(inverse);

fn main() {
    CIRCUIT.permute(&mut [0; 12]);
}
