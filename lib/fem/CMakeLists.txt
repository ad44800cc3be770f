dln_add_layer(fem USES mesh SOURCES backflow.cpp constant_forms.cpp integrals.cpp momentum.cpp
              numbering.cpp quadrature.cpp space.cpp surface.cpp)
