(** * The rules that lift statements about numbers to vectors of any length *)
From HLCP Require Export Vectors Certificate.
From HLCP Require Import Constants.

(** Variable 0 is the length. *)
Definition proper e := (1 <= size e)%nat /\ entry e 0 O = INR (size e).

(** ** Sums and norms, coordinate by coordinate *)

Definition either {A} (first second : option A) := match first with None => second | _ => first end.

(** The entry w of a vector with norm(w)^2 = root^2. *)
Fixpoint under_square root : option term :=
  let times c part := option_map (Bin Mul c) (under_square part) in
  match root with
  | Un Sqrt (Var 0) => Some 1%term
  | Un Norm a => Some a
  | Bin Mul a c => either (times a c) (times c a)
  | Bin Div a c => times (1 / c)%term a
  | Un Neg a => times (Num (-1)) a
  | _ => None
  end.

(** The term whose sum over the coordinates is [total]. *)
Fixpoint summand total : option term :=
  let times c part := option_map (Bin Mul c) (summand part) in
  let both op a c := match summand a, summand c with Some a, Some c => Some (Bin op a c) | _, _ => None end in
  match total with
  | Num (Qmake 0 _) => Some total
  | Var 0 => Some 1%term
  | Un Sum a => Some a
  | Un (Pow 2) root => option_map (Un (Pow 2)) (under_square root)
  | Bin Add a c => both Add a c
  | Bin Sub a c => both Sub a c
  | Bin Mul a c => either (times a c) (times c a)
  | Bin Div a c => times (1 / c)%term a
  | Un Neg a => times (Num (-1)) a
  | _ => None
  end.

(** The entry of a vector whose norm is [total], or at most that if [total] may be a sum. The entry is not
    negative, and neither may the listed coefficients be. *)
Fixpoint entry_size (may_be_sum : bool) total : option (term * list term) :=
  let times c part := option_map (fun found => ((c * fst found)%term, c :: snd found)) (entry_size may_be_sum part) in
  match total with
  | Un Sqrt (Var 0) => Some (1%term, [])
  | Un Norm a => Some (Un Abs a, [])
  | Bin Add a c =>
      match may_be_sum, entry_size may_be_sum a, entry_size may_be_sum c with
      | true, Some (u, cs), Some (w, ds) => Some ((u + w)%term, cs ++ ds)
      | _, _, _ => None
      end
  | Bin Mul a c => either (times a c) (times c a)
  | Bin Div a c => times (1 / c)%term a
  | Un Neg a => times (Num (-1)) a
  | _ => None
  end.

Section Aggregates.
  Variable e : state.
  Hypothesis is_proper : proper e.
  Let m := size e.

  Lemma norm_of_ones : norm m (fun _ => 1) = sqrt (entry e 0 O).
  Proof. unfold norm. rewrite sum_const, (proj2 is_proper). f_equal. fold m. ring. Qed.

  (** The three functions treat a multiple alike. [P part found] is what is to be shown of each. *)
  Lemma multiples {A} (f : term -> option A) (scale : term -> A -> A) (P : R -> A -> Prop) :
    (forall c a found, uniform c = true -> P a found -> P (value e c O * a) (scale c found)) ->
    let right t := uniform t = true -> forall found, f t = Some found -> P (value e t O) found in
    let times c part := option_map (scale c) (f part) in
    let gives t result := uniform t = true -> forall found, result = Some found -> P (value e t O) found in
    (forall a c, right a -> right c -> gives (a * c)%term (either (times a c) (times c a))) /\
    (forall a c, right a -> gives (a / c)%term (times (1 / c)%term a)) /\
    (forall a, right a -> gives (- a)%term (times (Num (-1)) a)).
  Proof.
    intros Scale right times gives.
    assert (Times : forall c a total, right a -> uniform c = true -> uniform a = true -> total = value e c O * value e a O ->
                    forall found, times c a = Some found -> P total found).
    { intros c a total Right Uc Ua -> found. unfold times. destruct (f a) eqn:E; [|easy]. intros [= <-]. auto. }
    split; [|split].
    - intros a c Ra Rc [Ua Uc]%andb_prop found. destruct (times a c) eqn:E; simpl either.
      + intros [= <-]. now apply (Times a c).
      + apply Times; try easy. simpl. ring.
    - intros a c Ra [Ua Uc]%andb_prop. apply Times; try easy. cbn. unfold Rdiv. ring.
    - intros a Ra U. apply Times; try easy. cbn. ring.
  Qed.

  Lemma scaled_entry c u : uniform c = true -> each m (fun i => value e (c * u) i = value e c O * value e u i).
  Proof. intros U i _. simpl. now rewrite (uniform_value e c U). Qed.

  Lemma under_square_right t :
    uniform t = true -> forall u, under_square t = Some u -> value e t O ^ 2 = sum m (fun i => value e u i ^ 2).
  Proof.
    destruct (multiples under_square (Bin Mul) (fun a u => a ^ 2 = sum m (fun i => value e u i ^ 2))) as (Mul & Div & Neg).
    { intros c a u U E. rewrite Rpow_mult_distr, E. symmetry. apply sum_multiple. intros i L. rewrite scaled_entry by easy. ring. }
    induction t as [| |[] a IH|[] a IHa c IHc]; try easy; [now apply Neg| | |now apply Mul|now apply Div]; intros _ u.
    - destruct a as [|[]| |]; try easy. intros [= <-]. rewrite <- norm_squared. f_equal. symmetry. apply norm_of_ones.
    - intros [= <-]. apply norm_squared.
  Qed.

  Lemma summand_right t : uniform t = true -> forall u, summand t = Some u -> value e t O = sum m (value e u).
  Proof.
    destruct (multiples summand (Bin Mul) (fun a u => a = sum m (value e u))) as (Mul & Div & Neg).
    { intros c a u U ->. symmetry. now apply sum_multiple, scaled_entry. }
    induction t as [[[] d]|[]|[] a IH|[] a IHa c IHc]; try easy; try now (apply Neg || apply Mul || apply Div).
    - intros _ u [= <-]. cbn [value]. rewrite sum_const, number_Q2R. unfold Q2R. simpl. ring.
    - intros _ u [= <-]. cbn [value]. rewrite sum_const, (proj2 is_proper). cbn. fold m. ring.
    - destruct z as [|[|[]|]|]; try easy. intros U u. simpl summand. destruct (under_square a) eqn:E; [|easy].
      intros [= <-]. exact (under_square_right a U _ E).
    - now intros _ u [= <-].
    - intros [Ua Uc]%andb_prop u. simpl summand. destruct (summand a), (summand c); try easy. intros [= <-].
      cbn [value binary_value]. now rewrite Sums.sum_plus, (IHa Ua _ eq_refl), (IHc Uc _ eq_refl).
    - intros [Ua Uc]%andb_prop u. simpl summand. destruct (summand a) as [x|], (summand c) as [y|]; try easy. intros [= <-].
      cbn [value binary_value]. rewrite (IHa Ua _ eq_refl), (IHc Uc _ eq_refl).
      rewrite (sum_combine m (fun i => _ - _) 1 (value e x) (-1) (value e y)); [ring|intros i _; ring].
  Qed.

  Definition sizes (may_be_sum : bool) total (found : term * list term) :=
    Forall (fun c => 0 <= value e c O) (snd found) ->
    each m (fun i => 0 <= value e (fst found) i) /\ norm m (value e (fst found)) <= total /\
    (may_be_sum = false -> norm m (value e (fst found)) = total).

  Lemma entry_size_right s t : uniform t = true -> forall found, entry_size s t = Some found -> sizes s (value e t O) found.
  Proof.
    destruct (multiples (entry_size s) (fun c found => ((c * fst found)%term, c :: snd found)) (sizes s)) as (Mul & Div & Neg).
    { intros c a [u cs] U H [C (Pos & Le & Eq)%H]%Forall_cons_iff. cbn [fst] in *.
      rewrite (norm_ext _ _ _ (scaled_entry c u U)), norm_scale by easy. repeat split; [|nra|now intros ->%Eq].
      intros i L. rewrite scaled_entry by easy. apply Rmult_le_pos; auto. }
    induction t as [| |[] a IH|[] a IHa c IHc]; try easy; try now (apply Neg || apply Mul || apply Div).
    - destruct a as [|[]| |]; try easy. intros _ found [= <-] _. cbn [fst value unary_value]. change (number 1) with 1.
      rewrite norm_of_ones. repeat split; [intros i _|]; lra.
    - intros _ found [= <-] _. cbn [fst value unary_value]. fold m.
      replace (norm m (fun i => Rabs _)) with (norm m (value e a)) by (unfold norm; f_equal; apply sum_ext; intros i _; now rewrite pow2_abs).
      repeat split; [intros i _; apply Rabs_pos|lra].
    - intros [Ua Uc]%andb_prop found. cbn [entry_size]. destruct s; [|easy].
      destruct (entry_size true a) as [[u cs]|], (entry_size true c) as [[w ds]|]; try easy.
      intros [= <-] [(Pu & ? & _)%(IHa Ua _ eq_refl) (Pw & ? & _)%(IHc Uc _ eq_refl)]%Forall_app.
      cbn [fst value binary_value] in *. pose proof (norm_triangle m (value e u) (value e w)).
      repeat split; [|lra|easy]. intros i L. specialize (Pu i L). specialize (Pw i L). cbv beta in *. lra.
  Qed.
End Aggregates.

(** ** The rules *)

Inductive inference :=
| Entries (aggregate : term)  (* what the entries of a vector owe to its norm, sum, minimum or maximum *)
| Spread (c : comparison)     (* from a < min u to a < u *)
| Gather (c : comparison)     (* and back *)
| BySum (c : comparison)
| ByNorm (c : comparison)
(* From c with a for variable 0, to c with e for it. [terms] stand for the other variables. *)
| Rewrite (c : comparison) (terms : list term) (a e : term).

Definition is_order rel := match rel with Less | AtMost => true | _ => false end.

Definition componentwise c :=
  match is_order (how c) &&& uniform (lhs c - rhs c), lhs c, rhs c with
  | true, a, Un Least u => Compare a (how c) u
  | true, Un Greatest u, a => Compare u (how c) a
  | _, _, _ => c
  end.

Definition no_rule : rule := ([], []).

Definition rule_of (i : inference) : rule :=
  match i with
  | Entries (Un Norm u as a) => ([], [0 <= a; - a <= u; u <= a]%comparison)
  | Entries (Un Sum u as a) => ([0 <= u], [u <= a])%comparison
  | Entries (Un Least u as a) => ([], [a <= u]%comparison)
  | Entries (Un Greatest u as a) => ([], [u <= a]%comparison)
  | Entries (Un Sqrt _ as a) => ([], [0 <= a]%comparison)
  | Entries _ => no_rule
  | Spread c => ([c], [componentwise c])
  | Gather c => ([componentwise c], [c])
  | BySum c =>
      match uniform (lhs c - rhs c), how c, summand (lhs c), summand (rhs c) with
      | true, (Less | AtMost | Equal), Some u, Some w => ([Compare u (how c) w], [c])
      | _, _, _, _ => no_rule
      end
  | ByNorm c =>
      match uniform (lhs c - rhs c), how c, entry_size false (lhs c), entry_size true (rhs c) with
      | true, AtMost, Some (u, cs), Some (w, ds) => ((u <= w)%comparison :: map (Compare 0 AtMost) (cs ++ ds), [c])
      | _, _, _, _ => no_rule
      end
  | Rewrite c terms a e =>
      let instance h := on_sides (substitute (nth_term (h :: terms))) c in
      if plain (lhs c - rhs c) then ([a = e; instance a]%comparison, [instance e]) else no_rule
  end.

Lemma componentwise_spec e c : (1 <= size e)%nat -> everywhere e (componentwise c) <-> everywhere e c.
Proof.
  intros Size. unfold componentwise. destruct c as [a rel c]. cbn [lhs how rhs]. checked_as E; [|easy].
  apply andb_prop in E as [Order [Ua Uc]%andb_prop].
  assert (Lower : forall u, everywhere e (Compare a rel u) <-> everywhere e (Compare a rel (Un Least u))).
  { intros u. destruct (least_attained _ (value e u) Size) as (j & Lj & Ej). pose proof (least_le (size e) (value e u)) as Below.
    split; intros H i L; [specialize (H j Lj)|specialize (H i L); specialize (Below i L)]; revert H; unfold true_in; cbn;
      rewrite (uniform_value e a Ua i), ?(uniform_value e a Ua j); destruct rel; try easy; cbn in *; lra. }
  assert (Upper : forall u, everywhere e (Compare u rel c) <-> everywhere e (Compare (Un Greatest u) rel c)).
  { intros u. destruct (greatest_attained _ (value e u) Size) as (j & Lj & Ej).
    pose proof (greatest_ge (size e) (value e u)) as Above.
    split; intros H i L; [specialize (H j Lj)|specialize (H i L); specialize (Above i L)]; revert H; unfold true_in; cbn;
      rewrite (uniform_value e c Uc i), ?(uniform_value e c Uc j); destruct rel; try easy; cbn in *; lra. }
  destruct a as [| |[]|], c as [| |[]|]; auto using iff_refl.
Qed.

Theorem inference_sound e i : proper e -> obeys e (rule_of i).
Proof.
  intros Proper. pose proof (proj1 Proper) as Size.
  destruct i as [a|c|c|[a rel c]|[a rel c]|c terms a a']; cbn [rule_of lhs how rhs].
  - destruct a as [| |[] u|]; intros H; repeat apply Forall_cons; try apply Forall_nil; intros i L; unfold true_in; cbn.
    + apply sqrt_pos.
    + exact (term_le_sum _ _ (Forall_inv H) i L).
    + apply norm_nonneg.
    + now apply entry_within_norm.
    + now apply entry_within_norm.
    + now apply least_le.
    + now apply greatest_ge.
  - intros H%Forall_inv. repeat constructor. now apply componentwise_spec.
  - intros H%Forall_inv. repeat constructor. now apply componentwise_spec.
  - destruct uniform eqn:U; [|easy]. apply andb_prop in U as [Ua Uc].
    destruct (summand a) as [u|] eqn:A, (summand c) as [w|] eqn:C, rel; try easy; intros H%Forall_inv; (apply Forall_cons; [|apply Forall_nil]);
      intros i _; unfold true_in; cbn [lhs how rhs related];
      rewrite (uniform_value e a Ua), (uniform_value e c Uc), (summand_right e Proper a Ua u A), (summand_right e Proper c Uc w C).
    + now apply sum_lt.
    + now apply sum_le.
    + now apply sum_ext.
  - destruct uniform eqn:U; [|easy]. apply andb_prop in U as [Ua Uc]. destruct rel; try easy.
    destruct (entry_size false a) as [[u cs]|] eqn:A, (entry_size true c) as [[w ds]|] eqn:C; try easy.
    intros [H Signs]%Forall_cons_iff. rewrite Forall_map in Signs.
    apply (Forall_impl (fun c => 0 <= value e c O)), Forall_app in Signs as [Cs Ds]; [|intros t T; exact (T O Size)].
    destruct (entry_size_right e Proper _ _ Ua _ A Cs) as (Pos & _ & Eq).
    destruct (entry_size_right e Proper _ _ Uc _ C Ds) as (_ & Le & _). cbn [fst] in *.
    apply Forall_cons; [|apply Forall_nil]. intros i _. unfold true_in. cbn [lhs how rhs related].
    rewrite (uniform_value e a Ua), (uniform_value e c Uc), <- Eq by easy. eapply Rle_trans, Le.
    apply norm_le. intros j L. split; [now apply Pos|now apply H].
  - destruct plain eqn:P; [|easy]. apply andb_prop in P as [Pl Pr]. intros [Same H%Forall_inv]%Forall_cons_iff.
    apply Forall_cons; [|apply Forall_nil]. intros i L. generalize (H i L). unfold true_in. cbn [on_sides lhs how rhs].
    rewrite !value_instance by easy. refine (fun T => eq_ind _ (fun Q => Q) T _ _).
    f_equal; apply agree; intros [|j] _; try easy; exact (Same i L).
Qed.
