/** The parts of the marching schemes that the verification campaign checks. They may change between versions. @internal */
export * as marchingParts from './parts.ts';
