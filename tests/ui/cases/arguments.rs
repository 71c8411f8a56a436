use qgimli::{Circuit, Netlist, Op, gimli_circuit};

const R: u32 = 2;

const A_CONSTANT: Circuit<u32> = gimli_circuit!(rounds = R);
const A_CONSTANT_IN_A_PAIR: Circuit<u32> = gimli_circuit!(rotations = (R, 1));
const A_SUM: Circuit<u32> = gimli_circuit!(word = 8 + 8);
const BASIS_TWICE: Netlist<Op> = gimli_circuit!(basis = folded, basis = folded);
const BLOCK_WITHOUT_SHALLOW: Circuit<u32> = gimli_circuit!(block = 8);
const MISSING_COMMA: Circuit<u32> = gimli_circuit!(rounds = 8 word = 16);
const MISSING_VALUE: Circuit<u32> = gimli_circuit!(inverse);
const NEGATIVE: Circuit<u32> = gimli_circuit!(rounds = -1);
const NOT_A_BOOL: Circuit<u32> = gimli_circuit!(inverse = 1);
const NOT_A_LITERAL: Circuit<u32> = gimli_circuit!(rounds = ROUNDS + 1);
const NOT_A_PAIR: Circuit<u32> = gimli_circuit!(rotations = 12);
const NOT_AN_INTEGER: Circuit<u32> = gimli_circuit!(rounds = 2.5);
const OUT_OF_RANGE: Circuit<u32> = gimli_circuit!(rounds = 8, word = 65);
const OVERFLOWING: Circuit<u32> = gimli_circuit!(constant = 0x1_0000_0000_0000_0000);
const REPEATED: Circuit<u32> = gimli_circuit!(rounds = 8, word = 16, rounds = 9);
const ROTATION_TOO_LARGE: Circuit<u32> = gimli_circuit!(word = 16, rotations = (12, 16));
const SCRATCH_IN_FOLDED: Netlist<Op> = gimli_circuit!(design = compact, scratch = 52, basis = folded);
const SQUARE_BRACKETS: Circuit<u32> = gimli_circuit!(rotations = [1, 2]);
const START_BELOW_ROUNDS: Circuit<u32> = gimli_circuit!(start = 4, rounds = 8);
const T_DEPTH: Circuit<u32> = gimli_circuit!(design = compact, minimize = t_depth);
const TOO_MANY_GATES: Circuit<u32> = gimli_circuit!(word = 64, rounds = 255);
const TOO_MANY_OPERATIONS: Netlist<Op> = gimli_circuit!(rounds = 100, basis = textbook);
const TOO_MANY_WIRES: Circuit<u32> = gimli_circuit!(design = shallow, rounds = 200, block = 1);
const UNKNOWN: Circuit<u32> = gimli_circuit!(rouds = 8);
const UNKNOWN_BASIS: Netlist<Op> = gimli_circuit!(basis = measure);
const UNKNOWN_DESIGN: Circuit<u32> = gimli_circuit!(design = compcat);

// Using a refused circuit brings no further error.
fn main() {
    A_CONSTANT.permute(&mut [R; 12]);
    TOO_MANY_GATES.permute(&mut [R; 12]);
}
