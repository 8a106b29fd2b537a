import { InputError } from '@greenbound/numerics';

export const multiplier = (factor) =>
  Object.assign((x) => factor * x, { recipe: { module: import.meta.url, name: 'multiplier', parameters: [factor] } });

export const scaling = {
  module: import.meta.url,
  name: 'scaling',
  create:
    ({ apply, trouble }) =>
    (item) => {
      if (trouble === 'refuse') throw new InputError('Bad item.', ['items', item]);
      if (trouble === 'exit') process.exit(7);
      return { value: apply(item), elsewhere: true };
    },
};
