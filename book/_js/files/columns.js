// What a channel's name says about it.

/** Clocks, counters, markers and flags are offered last, so that none is shown at first. */
const NO_SIGNAL = /^(t|n|no|nr|id|idx|index|unnamed.*|#)$|time|zeit|\b(sec|second|sample|count|counter|epoch|row)s?\b|marker|trigger|event|status|label|quality|flag|annotation/i;

/** @type {(name: string) => boolean} */
export const namesNoSignal = (name) => NO_SIGNAL.test(name.replaceAll("_", " "));

/** @type {(unit: string) => string} */
export const tidyUnit = (unit) => unit.replace(/^[uμ]V$/i, "µV");
