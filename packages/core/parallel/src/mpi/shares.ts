import { range } from '@greenbound/numerics';

/** Where a rank runs. */
export interface Seat {
  host: string;
  /** The cores that it is allowed, as Linux lists them: `0-3,8`. Empty where the system does not tell. */
  allowed: string;
  cores: number;
  /** Bytes that all ranks of its host may use together. */
  memory: number;
}

const coresIn = (list: string): number[] =>
  list.split(',').flatMap((span) => {
    const [first, last = first] = span.split('-').map(Number);
    return range(last - first + 1).map((k) => first + k);
  });

/**
 * A rank's threads are its cores, divided among the ranks that may use them too. The memory is the least that any rank
 * has, so that all make the same choices by it.
 */
export function shareOf(seats: readonly Seat[], rank: number): { cores: number; memory: number } {
  const beside = (seat: Seat): Seat[] => seats.filter(({ host }) => host === seat.host);
  const own = new Set(coresIn(seats[rank].allowed));
  const rivals = beside(seats[rank]).filter(({ allowed }) => coresIn(allowed).some((core) => own.has(core)));
  return {
    cores: Math.max(1, Math.floor(seats[rank].cores / rivals.length)),
    memory: Math.min(...seats.map((seat) => seat.memory / beside(seat).length)),
  };
}
