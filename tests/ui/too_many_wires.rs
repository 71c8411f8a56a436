const CIRCUIT: qgimli::Circuit<u32> = qgimli::gimli_circuit!(design = shallow, rounds = 200, block = 1);

fn main() {
    CIRCUIT.permute(&mut [0; 12]);
}
