cmake_minimum_required(VERSION 3.20)
project(mocd LANGUAGES CXX)

option(MOCD_OPENMP "Use OpenMP where the compiler has it" ON)
option(MOCD_PYTHON "Build the Python extension" ON)
option(MOCD_TESTS "Build the core's unit tests" OFF)
option(MOCD_CHAIN "Build the benchmarks' timer of the longest chain" OFF)
option(MOCD_PLAIN_CXX "Use no builtins or vector types of GCC and Clang" OFF)
option(MOCD_WERROR "Treat warnings as errors" OFF)
set(MOCD_SANITIZE "" CACHE STRING "What to pass to -fsanitize=")
set(MOCD_BUILT_CORE "" CACHE PATH "Another build folder, whose core to link and not compile again")

if(NOT CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
  set(MOCD_PLAIN_CXX ON)
endif()
if(MOCD_PLAIN_CXX)
  add_compile_definitions(MOCD_PLAIN_CXX)
endif()

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)

# A fused multiply-add rounds differently, and a seed must give one front on every processor.
if(MSVC)
  # Warnings 4068 and 5030 are of GCC's pragmas and attributes, which are only hints.
  add_compile_options(/fp:precise /utf-8 /permissive- /bigobj /wd4068 /wd5030
    $<IF:$<CXX_COMPILER_ID:MSVC>,/Zc:lambda,/clang:-ffp-contract=off>)
  add_compile_definitions(NOMINMAX _CRT_SECURE_NO_WARNINGS)
else()
  add_compile_options(-ffp-contract=off -Wall -Wextra -Wconversion -Wno-sign-conversion -Wshadow
    -Wno-psabi $<$<BOOL:${MOCD_WERROR}>:-Werror>)
endif()

# The tests run with the assertions of the invariants, also in an optimised build.
if(MOCD_TESTS)
  foreach(configuration RELEASE RELWITHDEBINFO MINSIZEREL)
    string(REGEX REPLACE "[-/]DNDEBUG" "" CMAKE_CXX_FLAGS_${configuration}
      "${CMAKE_CXX_FLAGS_${configuration}}")
  endforeach()
endif()

if(MOCD_SANITIZE)
  add_compile_options(-fsanitize=${MOCD_SANITIZE} -fno-sanitize-recover=all -g1)
  add_link_options(-fsanitize=${MOCD_SANITIZE})
  add_compile_definitions(MOCD_SANITIZE)
  if(MOCD_SANITIZE STREQUAL "thread")
    add_compile_options(-O1) # it traces each call, so inlining saves more than it costs
  else()
    add_compile_options(-Og -D_GLIBCXX_ASSERTIONS)
  endif()
endif()

# The core knows nothing of Python, so one build of it can serve the extensions of several Pythons.
if(MOCD_BUILT_CORE)
  find_package(Threads REQUIRED)
  find_package(OpenMP COMPONENTS CXX)
  include("${MOCD_BUILT_CORE}/mocd-core.cmake")
else()
  add_subdirectory(cpp)
  export(TARGETS mocd FILE mocd-core.cmake)
endif()

if(MOCD_PYTHON)
  find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
  find_package(pybind11 CONFIG REQUIRED)
  file(GLOB binding_sources CONFIGURE_DEPENDS bindings/*.cpp)
  # Without link-time optimisation, which could move code between instruction sets.
  pybind11_add_module(_core NO_EXTRAS ${binding_sources})
  target_link_libraries(_core PRIVATE mocd)
  # pybind11's headers take far longer to compile than the files that use them.
  set_target_properties(_core PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  target_compile_options(_core PRIVATE $<$<NOT:$<BOOL:${MSVC}>>:-O2>)
  install(TARGETS _core DESTINATION mocd_plugin)

  # The algorithms' functions are made at run time, so a type checker needs stubs for them.
  set(stubs "${CMAKE_BINARY_DIR}/stubs")
  add_custom_target(stubs ALL
    COMMAND Python::Interpreter "${PROJECT_SOURCE_DIR}/tools/write_stubs.py" "${stubs}")
  install(DIRECTORY "${stubs}/" DESTINATION mocd_plugin)
endif()

if(MOCD_CHAIN)
  add_executable(chain benchmarks/chain.cpp)
  target_link_libraries(chain PRIVATE mocd)
endif()
