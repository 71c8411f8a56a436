fn main() {
    qgimli::evaluate(&mut [0_i32; 384]);
}
