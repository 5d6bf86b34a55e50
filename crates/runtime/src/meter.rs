//! Counts steps, work and output against the limits, and looks at the clock now and then.

use std::time::Duration;

use pseudo_source::Code;

use crate::fault::{Failure, Outcome};
use crate::{Host, Limits};

/// Between looks at the clock: a fraction of a millisecond of either.
const STEPS_BETWEEN_POLLS: u64 = 4096;
const WORK_BETWEEN_POLLS: usize = 1 << 16;
/// Native code takes its steps faster, so it may take this many more grants between looks.
#[cfg(feature = "native")]
const GRANTS_LENT: u64 = 15;

pub(crate) struct Meter {
    pub(crate) limits: Limits,
    /// The steps that may be taken before [`Meter::refuel`].
    pub(crate) fuel: u32,
    /// The steps taken, and those in `fuel`.
    granted: u64,
    /// The grants that have been lent since the last look at the clock.
    #[cfg_attr(not(feature = "native"), allow(dead_code))]
    lent: u64,
    work: usize,
    output: u64,
    /// The time that was used before the present stretch of running, and when that began.
    time_used: Duration,
    resumed_at: Duration,
}

impl Meter {
    pub(crate) fn new(limits: Limits) -> Meter {
        let (time_used, resumed_at) = (Duration::ZERO, Duration::ZERO);
        Meter { limits, fuel: 0, granted: 0, lent: 0, work: 0, output: 0, time_used, resumed_at }
    }

    pub(crate) fn start_clock(&mut self, host: &mut dyn Host) {
        if self.limits.time.is_some() {
            self.resumed_at = host.clock();
        }
    }

    /// A paused run uses no time.
    pub(crate) fn stop_clock(&mut self, host: &mut dyn Host) {
        if self.limits.time.is_some() {
            self.time_used += host.clock().saturating_sub(self.resumed_at);
        }
    }

    /// Grants more steps, if the limits allow one.
    #[cold]
    pub(crate) fn refuel(&mut self, host: &mut dyn Host) -> Outcome<()> {
        self.poll(host)?;
        let allowed = self.limits.steps.unwrap_or(u64::MAX);
        let grant = allowed.saturating_sub(self.granted).min(STEPS_BETWEEN_POLLS);
        if grant == 0 {
            let message = format!("The program reached its limit of {allowed} steps");
            return Err(Failure::new(Code::StepLimit, message).help(ENDLESS_LOOP).into());
        }
        self.granted += grant;
        self.fuel = grant as u32;
        self.lent = 0;
        Ok(())
    }

    /// The loop iterations and calls so far.
    pub(crate) fn steps(&self) -> u64 {
        self.granted - u64::from(self.fuel)
    }

    /// Adds the next few grants to the fuel in advance, as far as the step limit allows.
    #[cfg(feature = "native")]
    pub(crate) fn lend(&mut self) {
        let allowed = self.limits.steps.unwrap_or(u64::MAX) - self.granted;
        let grants = (GRANTS_LENT - self.lent).min(allowed / STEPS_BETWEEN_POLLS);
        self.lent += grants;
        self.granted += grants * STEPS_BETWEEN_POLLS;
        self.fuel += (grants * STEPS_BETWEEN_POLLS) as u32;
    }

    /// Takes back the grants that were not begun, which leaves the fuel as the VM alone would have.
    #[cfg(feature = "native")]
    pub(crate) fn reclaim(&mut self) {
        let grants = u64::from(self.fuel) / STEPS_BETWEEN_POLLS;
        self.lent -= grants;
        self.granted -= grants * STEPS_BETWEEN_POLLS;
        self.fuel %= STEPS_BETWEEN_POLLS as u32;
    }

    /// Counts work inside one operation, in units of roughly one value or a few bytes handled.
    #[inline]
    pub(crate) fn work(&mut self, units: usize, host: &mut dyn Host) -> Outcome<()> {
        self.work = self.work.saturating_add(units);
        if self.work < WORK_BETWEEN_POLLS { Ok(()) } else { self.poll(host) }
    }

    /// Counts bytes that are about to be written.
    #[inline]
    pub(crate) fn output(&mut self, bytes: usize) -> Outcome<()> {
        self.output = self.output.saturating_add(bytes as u64);
        match self.limits.output {
            Some(limit) if self.output > limit => {
                let message = format!("The program reached its limit of {} of output", size(limit));
                Err(Failure::new(Code::OutputLimit, message).help(ENDLESS_LOOP).into())
            }
            _ => Ok(()),
        }
    }

    /// Fails if the run has been interrupted, or is out of time.
    #[cold]
    pub(crate) fn poll(&mut self, host: &mut dyn Host) -> Outcome<()> {
        self.work = 0;
        if host.is_interrupted() {
            return Err(Failure::new(
                Code::Interrupted,
                "The program was stopped while running this line",
            )
            .into());
        }
        match self.limits.time {
            Some(limit)
                if self.time_used + host.clock().saturating_sub(self.resumed_at) > limit =>
            {
                let message =
                    format!("The program reached its time limit of {} s", limit.as_secs_f64());
                Err(Failure::new(Code::TimeLimit, message).help(ENDLESS_LOOP).into())
            }
            _ => Ok(()),
        }
    }
}

const ENDLESS_LOOP: &str =
    "If it should have ended by now, look for a loop whose condition never changes.";

/// A number of bytes, in the unit that suits it.
pub(crate) fn size(bytes: u64) -> String {
    if bytes >= 1 << 20 {
        format!("{} MiB", bytes as f64 / f64::from(1 << 20))
    } else {
        format!("{bytes} bytes")
    }
}
