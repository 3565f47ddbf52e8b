// What a widget's module may import from live.js.
import type { Model } from "./types";

/** The σ that the page shows, for all views of one state. */
export interface SharedSigma {
  readonly sigma: number;
  readonly listeners: Set<() => void>;
  set(sigma: number): void;
  stop(): void;
  play(goal: number, passed: (sigma: number) => void): void;
}

/** The model needs a trait `shared`, which holds its session's `id`. */
export function sharedSigmaOf(model: Model): SharedSigma;
