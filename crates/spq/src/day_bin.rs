//! A calendar bucket that can hand over its first day whole.

use calendar_queue::parts::{Bucket, Scale};
use pes_core::Time;
use pes_core::list::{List, Nodes, Place};
use pes_core::pool::Link;

/// ```text
/// head -> .. -> last_in_year -> later years .. -> tail
/// ```
#[derive(Clone, Copy, Default)]
pub(crate) struct Bin {
    list: List,
    /// The last node on the same day as the head.
    last_in_year: Link,
    /// The nodes from the head to `last_in_year`.
    in_year: u32,
}

impl Bucket for Bin {
    #[inline]
    fn list(self) -> List {
        self.list
    }

    #[inline(always)]
    fn file<T: Time, E>(
        &mut self,
        nodes: &mut Nodes<T, E>,
        link: Link,
        latest: Link,
        scale: Scale<T>,
    ) -> Place {
        let first_day = self.list.peek(nodes).map(|(time, _)| scale.day(time));
        let place = self.list.insert(nodes, link, latest);
        if first_day == Some(scale.day(nodes[link].time)) {
            self.in_year += 1;
            // The marked node is read only when it must be: that is a cache miss in a large queue.
            let is_last = match place {
                Place::Inside(_) => {
                    self.last_in_year != self.list.tail && nodes[self.last_in_year].links == link
                }
                _ => place == Place::Tail,
            };
            if is_last {
                self.last_in_year = link;
            }
        } else if self.list.head == link {
            (self.last_in_year, self.in_year) = (link, 1);
        }
        place
    }
}

impl Bin {
    #[inline]
    fn of<T: Time, E>(list: List, nodes: &Nodes<T, E>, scale: Scale<T>) -> Self {
        let day = |link: Link| scale.day(nodes[link].time);
        let year = list
            .links(nodes)
            .take_while(|&link| day(link) == day(list.head));
        let (last_in_year, in_year) =
            year.fold((Link::NONE, 0), |(_, count), link| (link, count + 1));
        Self {
            list,
            last_in_year,
            in_year,
        }
    }

    /// Cuts off the events of the first day, and says how many they are.
    #[inline]
    pub fn take_day<T: Time, E>(
        &mut self,
        nodes: &mut Nodes<T, E>,
        scale: Scale<T>,
    ) -> (List, usize) {
        let taken = (
            List {
                tail: self.last_in_year,
                ..self.list
            },
            self.in_year as usize,
        );
        *self = if self.last_in_year == self.list.tail {
            Self::default()
        } else {
            let head = std::mem::take(&mut nodes[self.last_in_year].links);
            Self::of(List { head, ..self.list }, nodes, scale)
        };
        taken
    }

    pub fn remove<T: Time, E>(
        &mut self,
        nodes: &mut Nodes<T, E>,
        scale: Scale<T>,
        time: T,
        matches: impl FnMut(&E) -> bool,
    ) -> Option<E> {
        let before = self.list.find(nodes, time, matches)?;
        let is_in_year = scale.day(time) == scale.day(nodes[self.list.head].time);
        let link = self.list.unlink_after(nodes, before);
        self.in_year -= u32::from(is_in_year);
        if self.in_year == 0 {
            *self = Self::of(self.list, nodes, scale);
        } else if link == self.last_in_year {
            self.last_in_year = before;
        }
        Some(nodes.vacate(link).event)
    }

    pub fn is_marked_rightly<T: Time, E>(self, nodes: &Nodes<T, E>, scale: Scale<T>) -> bool {
        let right = Self::of(self.list, nodes, scale);
        (right.last_in_year, right.in_year) == (self.last_in_year, self.in_year)
    }
}
