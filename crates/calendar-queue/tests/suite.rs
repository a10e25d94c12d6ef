//! The contract, and each width rule at work.

use calendar_queue::{CalendarQueue, DynamicCalendarQueue, SnoopyCalendarQueue};
use pes_conformance::conformance;

pes_conformance::count_allocations!();

conformance!(brown, CalendarQueue);
conformance!(dynamic, DynamicCalendarQueue);
conformance!(snoopy, SnoopyCalendarQueue);
