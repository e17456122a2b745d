#![forbid(unsafe_code)]

fn count_primes(limit: usize) -> u32 {
    let (mut composite, mut count) = (vec![0u8; limit], 0);
    for n in 2..limit {
        if composite[n] == 0 {
            count += 1;
            (n + n..limit).step_by(n).for_each(|multiple| composite[multiple] = 1);
        }
    }
    count
}

fn main() {
    println!("{}", (0..100).map(|round| count_primes(1_000_000 + round)).sum::<u32>());
}
