const CIRCUIT: qgimli::Circuit<u32> = qgimli::gimli_circuit!(block = 8);

fn main() {
    CIRCUIT.permute(&mut [0; 12]);
}
