//! The iterator that consumes either archive.

use std::iter::FusedIterator;
use std::marker::PhantomData;

use super::Member;

/// An iterator that consumes an archive, and yields its members in order.
#[derive(Clone, Debug)]
pub struct IntoIter<T, M = Member<T>>(std::vec::IntoIter<M>, PhantomData<T>);

impl<T, M> IntoIter<T, M> {
    pub(crate) fn new(members: Vec<M>) -> Self {
        Self(members.into_iter(), PhantomData)
    }
}

impl<T, M> Iterator for IntoIter<T, M> {
    type Item = M;

    fn next(&mut self) -> Option<Self::Item> {
        self.0.next()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

impl<T, M> DoubleEndedIterator for IntoIter<T, M> {
    fn next_back(&mut self) -> Option<Self::Item> {
        self.0.next_back()
    }
}

impl<T, M> ExactSizeIterator for IntoIter<T, M> {}

impl<T, M> FusedIterator for IntoIter<T, M> {}
