from pathlib import PurePosixPath

from hypothesis import given
from hypothesis import strategies as st

from suntrack.board import bundle
from suntrack.board.leftovers import is_our_main, stale_paths
from suntrack.board.repl import sha256

FILES = st.sets(
    st.builds(
        lambda folders, name: "/".join(["top", *folders, name]),
        st.lists(st.sampled_from(["a", "a-b", "b"]), max_size=2),
        st.sampled_from(["a.mpy", "b.mpy", "a.py", "notes.txt"]),
    ),
    max_size=8,
)


def folders_of(files):
    return {str(folder) for path in files for folder in PurePosixPath(path).parents[:-1]}


@given(files=FILES, emptied=FILES, wanted=FILES)
def test_what_goes_can_go_in_that_order_and_leaves_only_code_and_the_users_files(files, emptied, wanted):
    code = {path for path in wanted if path.endswith(".mpy")}
    left = dict.fromkeys(folders_of(files | emptied), True) | dict.fromkeys(files, False)
    for path in stale_paths(dict(left), code):
        assert not [other for other in left if other.startswith(path + "/")]
        del left[path]
    sources = {path.replace(".mpy", ".py") for path in code}
    theirs = {path for path in files if not path.endswith(".mpy")} - sources
    assert {path for path, is_folder in left.items() if not is_folder} == theirs | files & code
    assert {path for path, is_folder in left.items() if is_folder} <= folders_of(theirs | code)


def test_a_main_from_a_windows_checkout_is_ours_and_an_edited_one_is_not():
    assert is_our_main(sha256(b"\r\n".join(bundle.main_py().splitlines()) + b"\r\n"))
    assert not is_our_main(sha256(b"import wifi\n" + bundle.main_py()))
    assert not is_our_main(None)
