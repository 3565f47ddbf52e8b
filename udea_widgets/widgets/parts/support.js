// The end of the script that scripts.py joins together.
library.provide({ player, clickable, transfer });

export default {
  initialize: () => keepKeysFromJupyter(),
  render: showLostKernel,
};
