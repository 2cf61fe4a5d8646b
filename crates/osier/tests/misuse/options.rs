use osier::{FromValue, Object, methods, module};

#[derive(Object)]
#[osier(equal)]
struct Misspelt;

#[derive(Object)]
struct Hidden {
    #[osier(name = "x")]
    private: u8,
}

#[derive(FromValue)]
struct Borrows<'a>(&'a str);

#[derive(Object)]
struct Counter;

#[methods]
impl Counter {
    #[osier(set)]
    fn reset(&self) {}
}

#[module]
mod tools {
    pub fn first<T>(_: T) {}
}

fn main() {}
