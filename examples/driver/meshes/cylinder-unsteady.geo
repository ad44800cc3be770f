// Re 100. The lift depends on the shear layers and the near wake.
// channel.geo explains the parameters.
DefineConstant[around = 60, stretch = 2, rings = 3, first = 0.002, growth = 1.5,
               near = 0.008, spread = 0.2, wake = 0.0115, wake_spread = 0.07, wake_width = 0.07,
               far = 0.14, band = 0.16, wall_layers = 2];
Include "channel-2d.geo";
