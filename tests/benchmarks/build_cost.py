"""What qgimli adds to a user's build, beside syn, quote and proc-macro2 alone."""

import shutil
import subprocess
import tempfile
from pathlib import Path

from measure import ROOT, Cost, measure, median

REPEATS = 3
USER = f'[dependencies]\nqgimli = {{ path = "{(ROOT / "qgimli").as_posix()}" }}'
WITH_FEATURE = USER.replace(" }", ', features = ["clifford-t"] }')
USES_GATES = """fn main() {
    let mut state = [std::env::args().count() as u32; 12];
    qgimli::permute(&mut state);
    println!("{}", qgimli::GIMLI_GATES[state[0] as usize % 32_739]);
}"""


def macro_crate(syn: str) -> str:
    return f'[lib]\nproc-macro = true\n[dependencies]\nquote = "1"\nproc-macro2 = "1"\nsyn = {syn}'


def new_crate(folder: Path, manifest: str, file: str, source: str) -> Path:
    (folder / "src").mkdir(parents=True)
    (folder / "Cargo.toml").write_text(f'[package]\nname = "bench"\nedition = "2024"\n{manifest}\n')
    (folder / "src" / file).write_text(source)
    subprocess.run(["cargo", "fetch", "--quiet"], cwd=folder, check=True)
    return folder


def cold_build(crate: Path) -> Cost:
    shutil.rmtree(crate / "target", ignore_errors=True)
    return measure(["cargo", "build", "--quiet", "--release"], crate)


def cold_builds(work: Path) -> None:
    least_syn = '{ version = "3", default-features = false, features = ["printing", "proc-macro"] }'
    crates = [
        new_crate(work / "user", USER, "main.rs", USES_GATES),
        new_crate(work / "feature", WITH_FEATURE, "main.rs", USES_GATES),
        new_crate(work / "default", macro_crate('"3"'), "lib.rs", ""),
        new_crate(work / "least", macro_crate(least_syn), "lib.rs", ""),
    ]
    runs = [[cold_build(crate) for crate in crates] for _ in range(REPEATS)]
    user, feature, default, least = (median(costs) for costs in zip(*runs, strict=True))
    print(f"cold release build with GIMLI_GATES and permute: {user}")
    print(f"  {user.seconds / default.seconds:.2f}x syn, quote and proc-macro2 alone ({default})")
    print(f"  {user.seconds / least.seconds:.2f}x the same with only the features that qgimli uses ({least})")
    print(f"  with the feature clifford-t: {feature.against(user)}")


def calls(crate: Path, arguments: list[str], profile: str) -> Cost:
    """One crate's build, with its dependencies built already and every evaluator in use."""
    uses = "".join(f"std::hint::black_box(qgimli::gimli_circuit!({call}));" for call in arguments)
    (crate / "src/main.rs").write_text(f"fn main() {{ {uses} }}")
    build = ["env", "CARGO_INCREMENTAL=0", "cargo", "build", "--quiet", "--profile", profile]
    return measure(build, crate)


def scaling(work: Path, profile: str) -> None:
    crate = new_crate(work / profile, WITH_FEATURE, "main.rs", "")
    calls(crate, [], profile)
    before = [calls(crate, [""], profile) for _ in range(2)]
    print(f"{profile} build of one paper call: {median(before)}")
    for name, arguments in [
        ("layers", ["layers = true"]),
        ("compact", ["design = compact"]),
        ("shallow", ["design = shallow"]),
        ("compact, depth", ["design = compact, minimize = depth"]),
        ("compact, Toffolis", ["design = compact, minimize = toffoli_depth"]),
        ("block 8, depth", ["design = shallow, minimize = depth"]),
        ("block 1, depth", ["design = shallow, block = 1, minimize = depth"]),
        ("block 1, Toffolis", ["design = shallow, block = 1, minimize = toffoli_depth"]),
        ("textbook", ["basis = textbook"]),
        ("compact, folded", ["design = compact, basis = folded"]),
        ("the same, least T", ["design = compact, basis = folded, minimize = t"]),
        ("compact, measured", ["design = compact, basis = measured"]),
        ("scratch 52", ["design = compact, basis = measured, scratch = 52, minimize = depth"]),
        ("scratch 1080", ["design = compact, basis = measured, scratch = 1080, minimize = toffoli_depth"]),
        ("block 1, T-depth", ["design = shallow, block = 1, minimize = toffoli_depth, basis = measured"]),
        ("ten times the gates", ["rounds = 240"]),
        ("ten calls", [f"start = {24 + n}, rotations = (24, {n})" for n in range(10)]),
    ]:
        # A machine's speed drifts over minutes, so the baseline is taken on both sides.
        cost = calls(crate, arguments, profile)
        after = [calls(crate, [""], profile) for _ in range(2)]
        print(f"  {name:<20}{cost.against(median(before + after))}", flush=True)
        before = after


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        cold_builds(Path(folder))
        scaling(Path(folder), "dev")
        scaling(Path(folder), "release")
