file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS src/*.cpp)
list(FILTER core_sources EXCLUDE REGEX "simd/kernels.cpp$")
add_library(mocd STATIC ${core_sources})
target_include_directories(mocd PUBLIC include)

# Most of a file's time goes to its headers, so each folder is compiled as one. Its files' private
# names must therefore differ.
set_target_properties(mocd PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
foreach(source ${core_sources})
  string(REGEX REPLACE "^.*/([a-z_]+)/[a-z0-9_]+[.]cpp$" "\\1" folder "${source}")
  set_source_files_properties("${source}" PROPERTIES UNITY_GROUP ${folder})
endforeach()

# One copy of the vector kernels an instruction set; simd/dispatch.cpp picks one at run time.
function(add_kernels name symbol vector_bytes)
  add_library(kernels_${name} OBJECT src/simd/kernels.cpp)
  target_include_directories(kernels_${name} PRIVATE include)
  target_compile_options(kernels_${name} PRIVATE ${ARGN})
  target_compile_definitions(kernels_${name} PRIVATE
    MOCD_SET_NAME="${name}" MOCD_SET_SYMBOL=${symbol} MOCD_VECTOR_BYTES=${vector_bytes})
  target_sources(mocd PRIVATE $<TARGET_OBJECTS:kernels_${name}>)
endfunction()

include(CheckCXXSymbolExists)
add_kernels(baseline kBaseline 16)
check_cxx_symbol_exists(__x86_64__ "" MOCD_X86_64)
# On Windows, GCC does not align the stack for wider vectors (its bug 54412).
if(MOCD_X86_64 AND NOT MOCD_PLAIN_CXX AND NOT WIN32)
  add_kernels(avx2 kAvx2 32 -mavx2)
  add_kernels(avx512 kAvx512 64 -mavx512bw -mavx512vl)
  target_compile_definitions(mocd PRIVATE MOCD_HAS_X86_KERNELS)
endif()
if(MOCD_TESTS AND NOT MOCD_PLAIN_CXX) # so that every run of the tests covers MSVC's kernels
  add_kernels(plain kPlain 16 -DMOCD_PLAIN_CXX)
  target_compile_definitions(mocd PRIVATE MOCD_HAS_PLAIN_KERNELS)
endif()

find_package(Threads REQUIRED)
target_link_libraries(mocd PUBLIC Threads::Threads)
if(MOCD_OPENMP)
  find_package(OpenMP COMPONENTS CXX)
endif()
set(use_openmp OFF)
if(MOCD_OPENMP AND OpenMP_CXX_FOUND)
  # GCC has this function of OpenMP 5 while it reports version 4.5.
  set(CMAKE_REQUIRED_LIBRARIES OpenMP::OpenMP_CXX)
  check_cxx_symbol_exists(omp_pause_resource_all omp.h MOCD_HAS_OMP_PAUSE)
  if(MOCD_HAS_OMP_PAUSE OR WIN32)
    set(use_openmp ON)
  else()
    message(WARNING "This OpenMP lacks omp_pause_resource_all, so a forked process would hang in "
                    "it. The core will use standard threads, which are safe.")
  endif()
endif()
if(use_openmp)
  target_link_libraries(mocd PRIVATE OpenMP::OpenMP_CXX)
else()
  message(STATUS "Building without OpenMP: the core will use standard threads")
endif()

if(MOCD_TESTS)
  add_subdirectory(tests)
endif()
