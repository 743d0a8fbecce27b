// How texts and arrays cross between C++ and Python. Every file of the module includes this first.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/vector.h>

#include <string>
#include <vector>

/// In place of nanobind's own caster, which takes only valid UTF-8. The names of files need not be that, nor what a
/// message quotes from a file.
template <>
struct nanobind::detail::type_caster<std::string> {
  NB_TYPE_CASTER(std::string, const_name("str"))

  bool from_python(handle source, std::uint32_t /*flags*/, cleanup_list* /*cleanup*/) noexcept {
    const object encoded = steal(PyUnicode_AsEncodedString(source.ptr(), "utf-8", "surrogateescape"));
    if (!encoded) {
      PyErr_Clear();
      return false;
    }
    value.assign(PyBytes_AsString(encoded.ptr()), PyBytes_Size(encoded.ptr()));
    return true;
  }

  static handle from_cpp(const std::string& text, rv_policy /*policy*/, cleanup_list* /*cleanup*/) noexcept {
    return PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "replace");
  }
};

namespace gridswarm::python {

namespace nb = nanobind;

template <int kRank>
using InputArray = nb::ndarray<const double, nb::ndim<kRank>, nb::c_contig, nb::device::cpu>;

/// A NumPy array that takes over `values`.
template <class Value>
nb::object to_array(std::vector<Value> values, std::initializer_list<std::size_t> shape) {
  auto* owned = new std::vector(std::move(values));
  const nb::capsule owner(owned, [](void* held) noexcept { delete static_cast<std::vector<Value>*>(held); });
  return nb::ndarray<nb::numpy, Value>(owned->data(), shape, owner).cast();
}

template <class Value>
nb::object to_array(std::vector<Value> values) {
  const std::size_t size = values.size();
  return to_array(std::move(values), {size});
}

}  // namespace gridswarm::python
