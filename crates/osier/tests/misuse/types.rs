use osier::{IntoValue, Object, methods};

#[derive(Clone)]
struct Socket;

#[derive(IntoValue)]
struct Message {
    from: Socket,
}

#[derive(Object)]
#[osier(display)]
struct Client;

#[methods]
impl Client {
    fn connect(&self, _: Socket) {}
}

fn main() {}
