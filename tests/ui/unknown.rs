const CIRCUIT: qgimli::Circuit<u32> = qgimli::gimli_circuit!(rouds = 8);

fn main() {
    CIRCUIT.permute(&mut [0; 12]);
}
