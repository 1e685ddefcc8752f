file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
file(GLOB files CONFIGURE_DEPENDS files/*)
hlcp_library(hlcp_proofs_check ${sources})
# Each file of the checker means just what it says by itself.
hlcp_join_folders(hlcp_proofs_check APART "/(checker/[a-z_]+|prove/qepcad|algebra/search|tighten/theorem)\\.cpp$"
                  TOGETHER claims-coq draft-steps-tighten)
add_library(hlcp::hlcp ALIAS hlcp_proofs_check)
hlcp_embed(hlcp_proofs_check claims_resources ${files})
file(GLOB coq_library CONFIGURE_DEPENDS coq/library/*.v coq/library/axioms.txt)
# The planted faults are tests of the library, which an exported project does without.
list(FILTER coq_library EXCLUDE REGEX "/Faults\\.v$")
hlcp_embed(hlcp_proofs_check coq_resources ${coq_library})
target_include_directories(hlcp_proofs_check PUBLIC "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>")
target_link_libraries(hlcp_proofs_check PUBLIC hlcp_core PRIVATE hlcp::z3)
