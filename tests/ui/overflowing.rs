const CIRCUIT: qgimli::Circuit<u32> = qgimli::gimli_circuit!(constant = 0x1_0000_0000_0000_0000);

fn main() {
    CIRCUIT.permute(&mut [0; 12]);
}
