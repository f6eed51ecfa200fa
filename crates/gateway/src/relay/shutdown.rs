//! Ending a relay.

use tokio::sync::watch;

/// Tells a relay to end. Its clones are the same switch.
#[derive(Clone, Debug, Default)]
pub struct Shutdown(watch::Sender<Phase>);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Phase {
    #[default]
    Serving,
    Draining,
    Closing,
}

impl Shutdown {
    /// Stops listening, and lets the open connections run to their end.
    pub fn drain(&self) {
        self.0.send_modify(|phase| *phase = Phase::Draining.max(*phase));
    }

    /// Stops listening, and closes the open connections.
    pub fn close(&self) {
        self.0.send_replace(Phase::Closing);
    }

    pub(super) async fn reached(&self, phase: Phase) {
        // Only the loss of the sender could make this fail, and `self` is one.
        _ = self.0.subscribe().wait_for(|&now| now >= phase).await;
    }
}
