// Re 20. The pressure drop is read on the cylinder, so that is where the cells are small.
// channel.geo explains the parameters.
DefineConstant[around = 72, stretch = 2, rings = 3, first = 0.002, growth = 1.3,
               near = 0.006, spread = 0.2, wake = 0.02, wake_spread = 0.08, wake_width = 0.1,
               far = 0.12, band = 0.16, wall_layers = 2];
Include "channel-2d.geo";
