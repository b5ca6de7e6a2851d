//! Hands moves from the thread that makes them to one that uses them, so that a long run keeps two cores busy.

use std::sync::Arc;
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};

use super::moves::{Modal, Move};

/// A shorter run is over before a second thread has paid for itself.
pub(crate) const LONG_RUN: usize = 50_000;
const MOVES_IN_A_PARCEL: usize = 512;
const PARCELS_ON_THE_WAY: usize = 16;

/// Consecutive moves of one run, with its number.
pub(crate) type Parcel = (usize, Vec<Move>);

/// It sends what is left when it is dropped.
pub(crate) struct Relay {
    channel: SyncSender<Parcel>,
    parcel: Parcel,
    handles: Vec<Arc<Modal>>,
    /// Whether anyone still takes the moves.
    pub is_wanted: bool,
}

impl Relay {
    pub fn new() -> (Self, Receiver<Parcel>) {
        let (channel, parcels) = sync_channel(PARCELS_ON_THE_WAY);
        (Self { channel, parcel: (0, Vec::new()), handles: Vec::new(), is_wanted: true }, parcels)
    }

    pub fn send(&mut self, run: usize, moves: &[Move]) {
        if run != self.parcel.0 || self.parcel.1.len() >= MOVES_IN_A_PARCEL {
            self.flush(run);
        }
        for alike in moves.chunk_by(|a, b| Arc::ptr_eq(&a.modal, &b.modal)) {
            // Two cores that count the owners of one value slow each other, so the moves get a copy of their own.
            // Each count also waits for all writing to end, so the counting is done before the copying.
            self.handles.resize(alike.len(), Arc::new((*alike[0].modal).clone()));
            let copies = alike.iter().zip(self.handles.drain(..)).map(|(motion, modal)| Move { modal, ..*motion });
            self.parcel.1.extend(copies);
        }
    }

    fn flush(&mut self, next_run: usize) {
        let full = std::mem::replace(&mut self.parcel, (next_run, Vec::with_capacity(MOVES_IN_A_PARCEL)));
        self.is_wanted = self.channel.send(full).is_ok();
    }
}

impl Drop for Relay {
    fn drop(&mut self) {
        self.flush(0);
    }
}
