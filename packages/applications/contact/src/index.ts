/** Normal and frictional contact, with wear. @module */
export {};
