/** Cracks: stress intensity factors, the J integral and cohesive growth. @module */
export {};
