// Re 20. The pressure drop is read on the cylinder, so that is where the cells are small.
// channel.geo explains the parameters.
DefineConstant[around = 96, rings = 4, first = 0.002, growth = 1.2, near = 0.005, spread = 0.2,
               wake = 0.02, wake_spread = 0.06, wake_width = 0.1, far = 0.1];
Include "channel-2d.geo";
