fn descend(depth: u64) -> u64 {
    if std::hint::black_box(depth) == u64::MAX { 0 } else { descend(depth + 1) + 1 }
}

fn main() {
    let sum = std::thread::spawn(|| 40 + 2).join().unwrap();
    println!("{sum}");
    if std::env::args().len() > 1 {
        println!("{}", descend(0));
    }
}
