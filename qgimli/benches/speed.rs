//! qgimli beside its peers: divan's timings, then the ratios that the docs quote.

use std::hint::black_box;
use std::time::Instant;

use qgimli::__private::Path;
use qgimli::{Circuit, GIMLI, GIMLI_GATES, Gate, Wide, gimli_circuit};

const RUNS: usize = 2_001;

const SHIFTED: Circuit<u32> = gimli_circuit!(start = 25, design = compact);
const ROTATED: Circuit<u32> = gimli_circuit!(rotations = (5, 17), design = compact);
const REDUCED: Circuit<u32> = gimli_circuit!(rounds = 8);

#[cfg(not(any(target_arch = "aarch64", target_arch = "arm")))]
const FASTEST_PEER: (&str, fn(&mut [u32; 12])) = ("gimli-permutation", gimli_permutation::gimli);
/// That crate does not compile here.
#[cfg(any(target_arch = "aarch64", target_arch = "arm"))]
const FASTEST_PEER: (&str, fn(&mut [u32; 12])) = ("plain scalar rounds", rounds_inlined);

const PEER: &str = FASTEST_PEER.0;
const PEER_HASH: &str = "gimli-crypto, per hashed block";
const GATE_LOOP: &str = "loop over GIMLI_GATES";

struct Job {
    name: String,
    /// How many states one run permutes.
    states: usize,
    /// The jobs to compare with.
    against: Vec<String>,
    run: Box<dyn FnMut()>,
}

/// A job that works on `states` distinct states.
fn job(
    name: &str,
    states: usize,
    against: &[&str],
    mut run: impl FnMut(&mut [[u32; 12]]) + 'static,
) -> Job {
    let mut data: Vec<[u32; 12]> = (0..states as u32).map(|n| [n; 12]).collect();
    let against = against.iter().map(|&name| name.to_owned()).collect();
    Job { name: name.to_owned(), states, against, run: Box::new(move || run(black_box(&mut data))) }
}

/// Each permutation waits for the one before it.
fn chained(name: &str, against: &[&str], permute: impl Fn(&mut [u32; 12]) + 'static) -> Job {
    job(name, 1_000, against, move |states| {
        (0..states.len()).for_each(|_| permute(black_box(&mut states[0])))
    })
}

fn jobs() -> Vec<Job> {
    // Hashing ends with two permutations beyond one per full block.
    let message = vec![0; 16 * 998];
    let mut jobs = vec![
        chained(PEER, &[], |state| FASTEST_PEER.1(state)),
        job(PEER_HASH, 1_000, &[], move |_| _ = black_box(gimli_crypto::hash(black_box(&message)))),
        chained("permute", &[PEER, PEER_HASH], qgimli::permute),
        chained("permute_inverse", &[PEER], qgimli::permute_inverse),
        job("permute_inverse_many", 1_024, &["permute_inverse"], qgimli::permute_inverse_many),
        chained("permute_inverse, 8 rounds", &[], |state| REDUCED.permute_inverse(state)),
        job("permute_inverse_many, 8 rounds", 1_024, &["permute_inverse, 8 rounds"], |states| {
            REDUCED.permute_inverse_many(states).unwrap()
        }),
    ];
    for path in Path::available() {
        let [one, many, bare] = ["permute", "permute_many", "bare 16-lane kernel"]
            .map(|name| format!("{name}, {}", path.name()));
        jobs.extend([
            chained(&one, &[PEER, PEER_HASH], move |state| path.permute(state)),
            job(&many, 1_000, &[PEER, &bare], move |states| path.permute_many(states)),
            job(&bare, 1_024, &[PEER], move |states| bare_kernel(path, states)),
        ]);
        if path.name() == "portable" {
            continue;
        }
        for (name, variant) in
            [("start 25", SHIFTED), ("other rotations", ROTATED), ("8 rounds", REDUCED)]
        {
            // It counts as a share of the states, so that the ratio is one of time per round.
            let (parameters, name) = (variant.parameters(), format!("{many}, {name}"));
            let run =
                move |states: &mut _| _ = path.permute_variant(black_box(&parameters), states);
            jobs.push(Job {
                states: 1_008 * parameters.rounds() as usize / 24,
                ..job(&name, 1_008, &[&many], run)
            });
        }
    }

    let (mut wires, mut wide) = ([1_u64; 384], vec![Wide([0; 32]); 384]);
    jobs.extend([
        job(GATE_LOOP, 64, &[], move |_| loop_over_gates(black_box(&mut wires))),
        job("evaluate, 64 lanes", 64, &[GATE_LOOP], move |_| {
            qgimli::evaluate(black_box(&mut wires))
        }),
        job("evaluate_many", 10_240, &[PEER], qgimli::evaluate_many),
        job("simulate_lanes with conversions, as in verify", 10_240, &[PEER], move |states| {
            for batch in states.chunks_mut(2_048) {
                GIMLI.load(batch, &mut wide).unwrap();
                qgimli::simulate_lanes(black_box(&GIMLI_GATES), &mut wide).unwrap();
                GIMLI.store(&wide, batch).unwrap();
            }
        }),
    ]);
    jobs
}

fn loop_over_gates(w: &mut [u64; 384]) {
    for gate in black_box(&GIMLI_GATES) {
        match *gate {
            Gate::X { target } => w[target as usize] = !w[target as usize],
            Gate::Cx { control, target } => w[target as usize] ^= w[control as usize],
            Gate::Ccx { controls: [a, b], target } => {
                w[target as usize] ^= w[a as usize] & w[b as usize]
            }
            Gate::Swap(a, b) => w.swap(a as usize, b as usize),
        }
    }
}

/// The rounds alone, on memory that is taken to be transposed already: twelve words of 16 lanes.
fn bare_kernel(path: Path, states: &mut [[u32; 12]]) {
    for block in states.as_flattened_mut().as_chunks_mut::<{ 12 * 16 }>().0 {
        path.enter(
            #[inline(always)]
            move || {
                for lane in 0..16 {
                    let mut state = [0; 12];
                    for word in 0..12 {
                        state[word] = block[16 * word + lane];
                    }
                    rounds_inlined(&mut state);
                    for word in 0..12 {
                        block[16 * word + lane] = state[word];
                    }
                }
            },
        );
    }
}

#[inline(always)]
fn rounds_inlined(s: &mut [u32; 12]) {
    macro_rules! rounds {
        ($($number:literal)+) => {$(
            for j in 0..4 {
                let (x, y, z) = (s[j].rotate_left(24), s[4 + j].rotate_left(9), s[8 + j]);
                [s[j], s[4 + j], s[8 + j]] = [y ^ z ^ (x & y) << 3, x ^ y ^ (x | z) << 1, x ^ z << 1 ^ (y & z) << 2];
            }
            match $number & 3 {
                0 => [s[0], s[1], s[2], s[3]] = [s[1] ^ 0x9e37_7900 ^ $number, s[0], s[3], s[2]],
                2 => [s[0], s[1], s[2], s[3]] = [s[2], s[3], s[0], s[1]],
                _ => {}
            }
        )+};
    }
    rounds!(24 23 22 21 20 19 18 17 16 15 14 13 12 11 10 9 8 7 6 5 4 3 2 1);
}

#[divan::bench(args = jobs().into_iter().map(|job| job.name))]
fn states(bencher: divan::Bencher, name: &str) {
    let job = jobs().into_iter().find(|job| job.name == name).unwrap();
    bencher.counter(job.states).bench_local(job.run);
}

/// Divan runs one job after another. Ratios need the jobs interleaved, so that a busy moment
/// slows them all alike.
fn print_ratios() {
    let mut jobs = jobs();
    let mut times = vec![Vec::new(); jobs.len()];
    for _ in 0..RUNS {
        for (job, times) in jobs.iter_mut().zip(&mut times) {
            (job.run)();
            let start = Instant::now();
            (job.run)();
            times.push(start.elapsed().as_secs_f64() * 1e9 / job.states as f64);
        }
    }
    times.iter_mut().for_each(|times| times.sort_by(f64::total_cmp));

    // A neighbour on the same core slows scalar code most, so medians alone would flatter us.
    for (statistic, rank) in [("Median", RUNS / 2), ("Least", 0)] {
        println!("\n{statistic} ns per state, and how many times as fast:");
        for (job, own) in jobs.iter().zip(&times) {
            let ratio = |name: &String| {
                let other = jobs.iter().position(|other| other.name == *name).unwrap();
                format!("  {:.2}× {name}", times[other][rank] / own[rank])
            };
            let ratios: String = job.against.iter().map(ratio).collect();
            println!("{:<46}{:>8.1}{ratios}", job.name, own[rank]);
        }
    }
}

fn main() {
    divan::main();
    if std::env::args().any(|argument| argument == "--bench") {
        print_ratios();
    }
}
