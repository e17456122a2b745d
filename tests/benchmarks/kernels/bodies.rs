#![forbid(unsafe_code)]

struct Body {
    position: [f64; 3],
    velocity: [f64; 3],
    mass: f64,
}

fn advance(bodies: &mut [Body], dt: f64) {
    for i in 1..bodies.len() {
        let (earlier, later) = bodies.split_at_mut(i);
        let a = &mut earlier[i - 1];
        for b in later {
            let delta: [f64; 3] = std::array::from_fn(|axis| a.position[axis] - b.position[axis]);
            let squared = delta[0] * delta[0] + delta[1] * delta[1] + delta[2] * delta[2] + 0.01;
            let pull = dt / (squared * squared.sqrt());
            for axis in 0..3 {
                a.velocity[axis] -= delta[axis] * b.mass * pull;
                b.velocity[axis] += delta[axis] * a.mass * pull;
            }
        }
    }
    for body in bodies {
        (0..3).for_each(|axis| body.position[axis] += dt * body.velocity[axis]);
    }
}

fn main() {
    let body = |n: f64| Body {
        position: [n * 1.5, n * n * 0.25, -n * 0.75],
        velocity: [0.125 * n, -0.25, 0.0625],
        mass: 1.0 + n * 0.5,
    };
    let mut bodies: Vec<Body> = (0..5).map(f64::from).map(body).collect();
    (0..5_000_000).for_each(|_| advance(&mut bodies, 0.001));
    println!("{}", (bodies[0].position[0] * 1000.0).floor());
}
