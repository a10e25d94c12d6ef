//! Each form of `impl_queue_traits!` implements what it says. What it leaves out is written here
//! by hand, which would not compile beside the macro's own.

use std::marker::PhantomData;

use classic_heaps::BinaryHeap;
use pes_core::{PendingEventSet, Time, impl_queue_traits};
use serde::{Serialize, Serializer};

/// A queue as someone outside would write it, with only the required methods.
macro_rules! queue {
    ($name:ident $(, $extra:ident)?) => {
        struct $name<T: Time, E $(, $extra)?>(BinaryHeap<T, E>, PhantomData<($($extra,)?)>);

        impl<T: Time, E $(, $extra)?> Default for $name<T, E $(, $extra)?> {
            fn default() -> Self {
                Self(BinaryHeap::new(), PhantomData)
            }
        }

        impl<T: Time, E $(, $extra)?> PendingEventSet for $name<T, E $(, $extra)?> {
            type Time = T;
            type Event = E;

            fn push(&mut self, time: T, event: E) { self.0.push(time, event) }
            fn pop(&mut self) -> Option<(T, E)> { self.0.pop() }
            fn peek(&self) -> Option<(T, &E)> { self.0.peek() }
            fn len(&self) -> usize { self.0.len() }
            fn retain(&mut self, keep: impl FnMut(T, &E) -> bool) { self.0.retain(keep) }
            fn iter(&self) -> impl Iterator<Item = (T, &E)> { self.0.iter() }
            fn remove(&mut self, time: T, matches: impl FnMut(&E) -> bool) -> Option<E> {
                self.0.remove(time, matches)
            }
        }
    };
}

macro_rules! own_serialize {
    ($queue:ty) => {
        impl Serialize for $queue {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                self.len().serialize(serializer)
            }
        }
    };
}

macro_rules! own_iteration {
    ($queue:ty) => {
        impl IntoIterator for &$queue {
            type Item = usize;
            type IntoIter = std::ops::Range<usize>;

            fn into_iter(self) -> Self::IntoIter {
                0..self.len()
            }
        }
    };
}

queue!(Plain);
impl_queue_traits!(Plain);
own_iteration!(Plain<u8, char>);

queue!(PlainWithRule, Rule);
impl_queue_traits!(PlainWithRule<T, E, Rule: Copy>);
own_iteration!(PlainWithRule<u8, char, ()>);

queue!(Bare);
impl_queue_traits!(Bare;);
own_serialize!(Bare<u8, char>);
own_iteration!(Bare<u8, char>);

queue!(Borrowed);
impl_queue_traits!(Borrowed; by_reference);
own_serialize!(Borrowed<u8, char>);

queue!(Full, Rule);
impl_queue_traits!(Full<T, E, Rule: Copy>; by_reference, checkpoints);

const SAVED: &str = r#"[[1,"x"],[2,"a"],[2,"b"]]"#;

/// What the queue saves as, and what a loop over a reference to it sees.
fn observe<Q>() -> (String, String)
where
    Q: FromIterator<(u8, char)> + IntoIterator<Item = (u8, char)> + Serialize + std::fmt::Debug,
    for<'a> &'a Q: IntoIterator<Item: std::fmt::Debug>,
{
    let queue = Q::from_iter([(2, 'a'), (1, 'x'), (2, 'b')]);
    let saved = serde_json::to_string(&queue).unwrap();
    let seen = format!("{:?}", Vec::from_iter(&queue));
    assert_eq!(format!("{queue:?}"), IN_ORDER);
    assert_eq!(format!("{:?}", Vec::from_iter(queue)), IN_ORDER);
    (saved, seen)
}

const IN_ORDER: &str = "[(1, 'x'), (2, 'a'), (2, 'b')]";
const OWN_LOOP: &str = "[0, 1, 2]";

#[test]
fn the_plain_form_has_checkpoints_and_leaves_references_alone() {
    let expected = (SAVED.into(), OWN_LOOP.into());
    assert_eq!(observe::<Plain<u8, char>>(), expected);
    assert_eq!(observe::<PlainWithRule<u8, char, ()>>(), expected);
    let loaded: Plain<u8, char> = serde_json::from_str(SAVED).unwrap();
    assert_eq!(format!("{loaded:?}"), IN_ORDER);
}

#[test]
fn a_list_of_parts_gives_only_those() {
    assert_eq!(observe::<Bare<u8, char>>(), ("3".into(), OWN_LOOP.into()));
    assert_eq!(
        observe::<Borrowed<u8, char>>(),
        ("3".into(), IN_ORDER.into())
    );
    assert_eq!(
        observe::<Full<u8, char, ()>>(),
        (SAVED.into(), IN_ORDER.into())
    );
}

#[test]
fn the_provided_scan_sees_every_event() {
    let queue = Borrowed::from_iter([(2u8, 'a'), (1, 'x')]);
    assert_eq!(
        Vec::from_iter(queue.iter_unordered()),
        [(1, &'x'), (2, &'a')]
    );
    let mut by_reference = (&queue).into_iter();
    by_reference.next();
    assert_eq!(by_reference.len(), 1);
}
