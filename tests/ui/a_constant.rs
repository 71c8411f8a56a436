const R: u32 = 2;
const CIRCUIT: qgimli::Circuit<u32> = qgimli::gimli_circuit!(rounds = R);

fn main() {
    let _ = R;
    CIRCUIT.permute(&mut [0; 12]);
}
