import type { OutputPanel } from "../panels/output.ts";
import type { Transport } from "../panels/transport.ts";
import type { Navigation } from "../protocol.ts";
import type { GridView } from "../sheet/grid.ts";
import type { Inspector } from "../sheet/inspector.ts";

/** The parts of the page on which a run shows itself. */
export interface Stage {
  grid: GridView;
  inspector: Inspector;
  output: OutputPanel;
  transport: Transport;
  notify(message: string): void;
}

/** What the runs of both languages do. A closed run never touches the stage again. */
export interface Run {
  navigate(to: Navigation): Promise<unknown>;
  /** Draws the cells that are now in view. */
  refresh(): void;
  close(): void;
}

/** Makes a task that runs one at a time. Calls that come meanwhile make it run once more. */
export function coalesced(task: () => Promise<void>): () => void {
  let isRunning = false;
  let isDue = false;
  const runWhileDue = async () => {
    isRunning = true;
    while (isDue) {
      isDue = false;
      await task();
    }
    isRunning = false;
  };
  return () => {
    isDue = true;
    if (!isRunning) void runWhileDue();
  };
}
