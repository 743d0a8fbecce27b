// A list of types, whose members can be named by their places.
#pragma once

namespace gridswarm::kernels {

template <class... Types>
struct TypeList {};

/// `Type` is the one at kPlace, counted from 0.
template <int kPlace, class List>
struct TypeAt;

template <int kPlace, class First, class... Rest>
struct TypeAt<kPlace, TypeList<First, Rest...>> : TypeAt<kPlace - 1, TypeList<Rest...>> {};

template <class First, class... Rest>
struct TypeAt<0, TypeList<First, Rest...>> {
  using Type = First;
};

}  // namespace gridswarm::kernels
