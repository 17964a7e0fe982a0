//! Faults below a chain of calls that has one function of each kind.
struct Größe<T>(T);

trait Walk {
    fn walk(&self);
}

impl<T> Walk for Größe<T> {
    fn walk(&self) {
        let closure = || generic::<Vec<u8>, 3>();
        closure()
    }
}

impl<T> Größe<T> {
    fn inherent(&self) {
        self.walk()
    }
}

impl Walk for [u8] {
    fn walk(&self) {
        Größe(1u8).inherent()
    }
}

impl Walk for (u8, &str) {
    fn walk(&self) {
        [1u8][..].walk()
    }
}

fn generic<T, const N: usize>() {
    größer()
}

fn größer() {
    unsafe { *(8 as *mut u8) = 1 }
}

fn main() {
    (1u8, "a").walk()
}
