function! Output() abort
  call Until({-> !jlit#exec#busy()})
  return map(getbufline('^jlit://output$', 1, '$'), {_, line -> substitute(line, '\d\+ ms', 'N ms', '')})
endfunction

function! Test_exec_runs_in_order_and_reuses_its_window() abort
  call Open('a.py', ['if True:', '    x = 20', '    x + 1', '1 / 0'])
  2LExec
  3LExec
  call assert_equal(['21', '[ok, N ms]'], Output())
  2,4LExec
  4LExec
  call assert_equal('[error, N ms]', Output()[-1])
  call assert_equal([2, 'a.py', [4]], [winnr('$'), bufname('%'), map(getqflist(), 'v:val.lnum')])
endfunction

function! Test_exec_appends_and_replaces_where_the_code_now_is() abort
  call Open('a.sh', ['echo a; echo b', 'false'])
  set filetype=sh
  1LExec!
  call append(0, '# new')
  call Output()
  call assert_equal(['# new', 'echo a; echo b', 'a', 'b', 'false'], getline(1, '$'))
  2LExecReplace
  5LExecReplace
  call Output()
  call assert_equal(['# new', 'a', 'b', 'a', 'b', 'false'], getline(1, '$'))
  undo
  call assert_equal('echo a; echo b', getline(2))
endfunction

function! Test_the_operator_sends_a_text_object_and_lights_it_up() abort
  call setline(1, 'é(6 * 7) rest')
  call feedkeys("f*\<Plug>(jlit-exec)i(", 'x')
  call assert_equal('6 * 7', getline(1)[searchpos(getmatches()[0].pattern, 'cnw')[1] - 1 : searchpos(getmatches()[0].pattern, 'cenw')[1] - 1])
  call assert_equal('42', Output()[0])
  call Until({-> empty(getmatches())})
endfunction

function! Test_cells() abort
  call Open('a.py', ['x = 1', '# %% one', 'x += 1', 'x', '# %% two', 'y = 0', 'x / y', '# %%', 'print("not run")'])
  call feedkeys("\<Plug>(jlit-next-section)", 'x')
  LEval above
  call assert_equal(['[ok, N ms]', '2', '[ok, N ms]'], Output())
  LEval below
  call assert_equal(['3', '[error, N ms]', 7], [Output()[0], Output()[-1], getqflist()[0].lnum])
  call feedkeys("y\<Plug>(jlit-inner-section)", 'x')
  call assert_equal("x += 1\nx\n", @")
  let b:jlit_cell_pattern = '^# %% two'
  LEvalAsync 1
  call assert_equal('2', Output()[0])
endfunction

function! Test_variables_documentation_completion_and_history() abort
  call mkdir('sub')
  call Open('sub/a.py', ['import os; rows = [1, 2]', 'rows.append(3); len(rows)', 'os.path.join'])
  1LExec
  2LExec
  call Output()
  call cursor(3, 10)
  LDoc
  call assert_match('signature: os.path.join(a, \*p)', join(getbufline('^jlit://doc$', 1, '$')))
  setlocal omnifunc=jlit#live#complete
  call feedkeys("orows.app\<C-X>\<C-O>\<Esc>", 'x')
  call assert_equal('rows.append', getline(4))
  LVars
  call assert_match('^rows \+list \+3 \+\[1, 2, 3]$', getline(1))
  call feedkeys("\<CR>", 'x')
  call assert_equal('type: list', getbufline('^jlit://doc$', 1)[0])
  LHistory
  call feedkeys("gg\<CR>", 'x')
  call assert_equal('4', Output()[0])
  LStop
endfunction

function! Test_editor_sections() abort
  let l:before = Section("let g:seen = readfile('made')[0]\necho g:seen 1 + 1", [], 'vim')
  let l:before = Section('echo by-sh | tee made', [], 'sh') + l:before + Section("echo 'a'\ncall Missing()", [], 'vim')
  call Open('doc.md', l:before + Section("print(vim.g.seen)\nerror('bad')", [], 'lua'))
  LEval 1
  call assert_false(exists('g:seen'))
  undo
  let g:jlit_editor_sections = 1
  LEval all
  call assert_equal(['by-sh', 'by-sh 2', 'a'], [getline(5), getline(12), getline(19)])
  call assert_match('^E117: Unknown function', getline(20))
  call assert_equal(['call Missing()'] + (has('nvim') ? ["error('bad')"] : []), map(getqflist(), {_, item -> getline(item.lnum)}))
  call assert_match(has('nvim') ? '^by-sh .*<section>:2: bad ```$' : '^```$', join(getline(27, '$')))
  undo
  call assert_equal(l:before, getline(1, len(l:before)))
endfunction
