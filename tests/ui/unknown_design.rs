const CIRCUIT: qgimli::Circuit<u32> = qgimli::gimli_circuit!(design = compcat);

fn main() {
    CIRCUIT.permute(&mut [0; 12]);
}
