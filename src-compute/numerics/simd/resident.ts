import { Arena } from './arena';
import { whenMemoryIsShort } from './heap';

/** Runs synchronous `work` on arrays that kernels can reach. */
export type Loan<T> = <R>(work: (held: T) => R) => R;

/**
 * Room for the arrays of one operator at a time. Solvers make operators freely and never say when
 * they are done with one, so only the last one used keeps its arrays; another makes its own again.
 */
export class Residence {
  private readonly arena = new Arena();
  private tenant?: { owner: object; held: unknown };
  private busy = false;

  constructor() {
    whenMemoryIsShort(() => !this.busy && this.vacate());
  }

  lend<T>(make: (arena: Arena) => T): Loan<T> {
    const owner = {};
    return (work) => {
      this.busy = true;
      try {
        if (this.tenant?.owner !== owner) {
          this.vacate();
          this.tenant = { owner, held: make(this.arena) };
        }
        return work(this.tenant.held as T);
      } finally {
        this.busy = false;
      }
    };
  }

  /** False if it held nothing. */
  private vacate(): boolean {
    const { bytes } = this.arena;
    this.tenant = undefined;
    this.arena.release();
    return bytes > 0;
  }
}
