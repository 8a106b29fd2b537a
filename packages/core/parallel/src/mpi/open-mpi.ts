import { SolveError } from '@greenbound/numerics';

/** The calls of MPI that are used, on all ranks of the launch. */
export interface Mpi {
  rank: number;
  size: number;
  sum(values: Float64Array): void;
  /** Starts to replace `values` by their maximum. The function returned tells whether that is done. */
  startMaximum(values: Float64Array): () => boolean;
  gather(bytes: Uint8Array): Uint8Array[];
  finalize(): void;
  /** Ends all ranks at once. */
  abort(status: number): void;
}

const LIBRARIES = ['libmpi.so.40', 'libmpi.so', 'libmpi.40.dylib', 'libmpi.dylib'];
/** MPI_IN_PLACE, as Open MPI defines it. */
const IN_PLACE = 1n;

async function loadLibrary() {
  const { default: koffi } = await import('koffi').catch((error) => {
    throw new SolveError(
      `Running under mpirun needs the optional package koffi (${error.message}). Install again without --omit=optional, or run without mpirun.`,
    );
  });
  const { GREENBOUND_MPI_LIBRARY: chosen } = process.env;
  const causes: string[] = [];
  for (const name of chosen ? [chosen] : LIBRARIES) {
    try {
      // Open MPI's plug-ins look for its symbols among the global ones.
      const library = koffi.load(name, { global: true });
      library.symbol('ompi_mpi_comm_world');
      return library;
    } catch (error) {
      causes.push((error as Error).message);
    }
  }
  throw new SolveError(`Cannot load Open MPI's library (${causes[0]}). Set GREENBOUND_MPI_LIBRARY to its path.`);
}

/** Loads Open MPI and joins the launch. An error inside MPI ends all ranks, with MPI's own message. */
export async function initializeMpi(): Promise<Mpi> {
  const library = await loadLibrary();
  const [world, double, byte, int, sum, maximum] = ['comm_world', 'double', 'byte', 'int', 'op_sum', 'op_max'].map(
    (name) => library.symbol(`ompi_mpi_${name}`),
  );
  const bind = (name: string, parameters: string) => library.func(`int MPI_${name}(${parameters})`);
  const allreduce = bind('Allreduce', 'uintptr_t, void *, int, void *, void *, void *');
  const startAllreduce = bind('Iallreduce', 'uintptr_t, void *, int, void *, void *, void *, void *');
  const test = bind('Test', 'void *, void *, void *');
  const allgather = bind('Allgather', 'uintptr_t, int, void *, void *, int, void *, void *');
  const broadcast = bind('Bcast', 'void *, int, void *, int, void *');

  const FUNNELED = 1;
  const [answer, request] = [new Int32Array(new ArrayBuffer(4)), new BigUint64Array(new ArrayBuffer(8))];
  bind('Init_thread', 'void *, void *, int, void *')(null, null, FUNNELED, answer);
  const [rank, size] = ['Comm_rank', 'Comm_size'].map((name) => {
    bind(name, 'void *, void *')(world, answer);
    return answer[0];
  });
  return {
    rank,
    size,
    sum: (values) => allreduce(IN_PLACE, values, values.length, double, sum, world),
    startMaximum(values) {
      startAllreduce(IN_PLACE, values, values.length, double, maximum, world, request);
      return () => {
        test(request, answer, null);
        return answer[0] !== 0;
      };
    },
    gather(bytes) {
      if (bytes.length >= 2 ** 31) throw new SolveError('A message between ranks must be smaller than 2 GiB.');
      const lengths = new Int32Array(size).fill(bytes.length);
      allgather(IN_PLACE, 1, int, lengths, 1, int, world);
      return Array.from(lengths, (length, from) => {
        const part = from === rank ? bytes : new Uint8Array(length);
        if (length > 0) broadcast(part, length, byte, from, world);
        return part;
      });
    },
    finalize: () => bind('Finalize', '')(),
    abort: (status) => bind('Abort', 'void *, int')(world, status),
  };
}
