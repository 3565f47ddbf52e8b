// The types that the modules share.

/** A widget's traits and messages, as anywidget presents them. */
export interface Model {
  get(trait: string): any;
  set(trait: string, value: unknown): void;
  save_changes(): void;
  send(message: unknown): void;
  on(event: string, listener: (...details: any[]) => void): void;
  off(event: string, listener: (...details: any[]) => void): void;
  widget_manager?: { kernel?: { anyMessage: Record<"connect" | "disconnect", (slot: Function) => void> } };
}

/** A message between the page and its kernel. */
export interface Traffic {
  direction: "send" | "recv";
  msg: Record<"header" | "parent_header" | "content", Record<string, string>>;
}

/** What NAME.mjs exports as `entry`, to be the script of `Scripted("NAME")`. */
export type Entry = (model: Model) => {
  /** Draw one view. A function that it returns is called when the view is removed. */
  render(view: { model: Model; el: HTMLElement }): (() => void) | void;
  close?(): void;
};

/** What a learner has done, by page and then by step. */
export type Pages = Record<string, Record<string, object>>;

declare global {
  /** On the pages of the command, progress.js provides this. */
  var udeaProgress: { pages(): Pages; add(pages: Pages): boolean; save?(): void };
}
