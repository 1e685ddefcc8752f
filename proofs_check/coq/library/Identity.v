(** * Whether two formulas are the same rational function of their atoms *)
From Coq Require Import Ring_polynom.
From HLCP Require Import Terms Constants.

(** ** Coq's polynomials, with fractions in lowest terms as coefficients *)

Definition polynomial := Pol Q.
Definition add : polynomial -> polynomial -> polynomial := Padd 0%Q Qplus' Qeq_bool.
Definition multiply : polynomial -> polynomial -> polynomial := Pmul 0%Q 1%Q Qplus' Qmult' Qeq_bool.
Definition equal : polynomial -> polynomial -> bool := Peq Qeq_bool.
Definition at_values (values : list R) : polynomial -> R := Pphi 0 Rplus Rmult Q2R values.

Lemma coefficients : ring_morph 0 1 Rplus Rmult Rminus Ropp eq 0%Q 1%Q Qplus' Qmult' Qminus Qopp Qeq_bool Q2R.
Proof.
  split; intros; auto using RMicromega.Q2R_0, RMicromega.Q2R_1, Q2R_minus, Q2R_opp.
  - rewrite <- Q2R_plus. apply Qeq_eqR, Qred_correct.
  - rewrite <- Q2R_mult. apply Qeq_eqR, Qred_correct.
  - now apply Qeq_eqR, Qeq_bool_eq.
Qed.

Definition operations := Eq_ext Rplus Rmult Ropp.
Definition ring_of_reals := Rth_ARth (Eqsth R) operations RTheory.

Lemma add_ok values f g : at_values values (add f g) = at_values values f + at_values values g.
Proof. apply (Padd_ok (Eqsth R) operations ring_of_reals coefficients). Qed.
Lemma multiply_ok values f g : at_values values (multiply f g) = at_values values f * at_values values g.
Proof. apply (Pmul_ok (Eqsth R) operations ring_of_reals coefficients). Qed.
Lemma equal_ok values f g : equal f g = true -> at_values values f = at_values values g.
Proof. intros H. apply (Peq_ok (Eqsth R) operations coefficients _ _ H). Qed.

(** ** Fractions. Both parts stay in factors, so that a sum need not repeat a common divisor. *)

Definition factors := list polynomial.
Definition fraction : Type := factors * factors.

Definition expand (fs : factors) := fold_right multiply (Pc 1%Q) fs.

Fixpoint remove f (gs : factors) :=
  match gs with
  | [] => None
  | g :: rest => if equal f g then Some rest else option_map (cons g) (remove f rest)
  end.

(** What is left of each without their common factors. *)
Fixpoint cancel (fs gs : factors) : fraction :=
  match fs with
  | [] => ([], gs)
  | f :: rest =>
      match remove f gs with
      | Some others => cancel rest others
      | None => let (fs', gs') := cancel rest gs in (f :: fs', gs')
      end
  end.

Definition plus (a c : fraction) : fraction :=
  let (only_a, only_c) := cancel (snd a) (snd c) in
  ([add (expand (only_c ++ fst a)) (expand (only_a ++ fst c))], snd a ++ only_c).
Definition times (a c : fraction) : fraction := (fst a ++ fst c, snd a ++ snd c).
Definition inverse (a : fraction) : fraction := (snd a, fst a).
Definition constant c : fraction := ([Pc c], []).
Definition repeated a e := Nat.iter (Pos.to_nat e) (times a) ([], []).

Fixpoint atoms_of t (found : list term) :=
  match t with
  | Num _ => found
  | Un (Neg | Pow _) a | Bin Guard a _ => atoms_of a found
  | Bin (Add | Sub | Mul | Div) a c => atoms_of c (atoms_of a found)
  | _ => if any (same t) found then found else t :: found
  end.

Fixpoint place t (atoms : list term) : option nat :=
  match atoms with [] => None | a :: rest => if same t a then Some O else option_map S (place t rest) end.

Definition both (f : fraction -> fraction -> fraction) a c :=
  match a, c with Some a, Some c => Some (f a c) | _, _ => None end.

Fixpoint fraction_of atoms t : option fraction :=
  match t with
  | Num c => Some (constant c)
  | Un Neg a => option_map (times (constant (-1))) (fraction_of atoms a)
  | Un (Pow Z0) _ => Some (constant 1)
  | Un (Pow (Zpos e)) a => option_map (fun f => repeated f e) (fraction_of atoms a)
  | Un (Pow (Zneg e)) a => option_map (fun f => inverse (repeated f e)) (fraction_of atoms a)
  | Bin Guard a _ => fraction_of atoms a
  | Bin Add a c => both plus (fraction_of atoms a) (fraction_of atoms c)
  | Bin Sub a c => both (fun f g => plus f (times (constant (-1)) g)) (fraction_of atoms a) (fraction_of atoms c)
  | Bin Mul a c => both times (fraction_of atoms a) (fraction_of atoms c)
  | Bin Div a c => both (fun f g => times f (inverse g)) (fraction_of atoms a) (fraction_of atoms c)
  | _ => option_map (fun i => ([mk_X 0%Q 1%Q (Pos.of_succ_nat i)], [])) (place t atoms)
  end.

Definition identical t u :=
  same t u |||
  match fraction_of (atoms_of (t - u) []) (t - u) with
  | Some (top, _) => any (equal (Pc 0%Q)) top
  | None => false
  end.

Lemma nth_succ e : forall values : list R, BinList.nth 0 (Pos.succ e) values = BinList.nth 0 e (tl values).
Proof.
  induction e as [e IH|e _|]; intros values; simpl; [|easy|now destruct values].
  rewrite IH, BinList.jump_succ, !BinList.jump_tl. simpl. now rewrite !BinList.jump_tl.
Qed.

Section Soundness.
  Variables (w : point) (atoms : list term).
  Let values := map (eval w) atoms.
  Let product fs := at_values values (expand fs).

  Lemma product_nil : product [] = 1. Proof. apply RMicromega.Q2R_1. Qed.
  Lemma product_cons f fs : product (f :: fs) = at_values values f * product fs. Proof. apply multiply_ok. Qed.
  Lemma product_app fs gs : product (fs ++ gs) = product fs * product gs.
  Proof. induction fs; simpl app; rewrite ?product_nil, ?product_cons, ?IHfs; ring. Qed.

  Lemma remove_ok f gs : forall others, remove f gs = Some others -> product gs = at_values values f * product others.
  Proof.
    induction gs as [|g rest IH]; [easy|]. simpl remove. intros others. destruct (equal f g) eqn:E.
    - intros [= <-]. now rewrite product_cons, (equal_ok _ _ _ E).
    - destruct (remove f rest); [|easy]. intros [= <-]. rewrite !product_cons, (IH _ eq_refl). ring.
  Qed.

  Lemma cancel_ok fs : forall gs, exists common,
    product fs = common * product (fst (cancel fs gs)) /\ product gs = common * product (snd (cancel fs gs)).
  Proof.
    induction fs as [|f rest IH]; intros gs; simpl cancel; [exists 1; simpl; lra|].
    destruct (remove f gs) as [others|] eqn:E.
    - destruct (IH others) as (c & A & B). exists (at_values values f * c).
      rewrite product_cons, (remove_ok _ _ _ E), A, B. lra.
    - destruct (IH gs) as (c & A & B). exists c. destruct (cancel rest gs). simpl fst in *. simpl snd in *.
      rewrite !product_cons, A. lra.
  Qed.

  Let stands (f : fraction) a := product (snd f) <> 0 /\ product (fst f) = a * product (snd f).

  Lemma stands_atom f : stands ([f], []) (at_values values f).
  Proof. unfold stands. simpl fst. simpl snd. rewrite product_cons, product_nil. lra. Qed.

  Lemma stands_times f g a c : stands f a -> stands g c -> stands (times f g) (a * c).
  Proof. intros [? A] [? C]. split; simpl fst; simpl snd; rewrite !product_app; [nra|rewrite A, C; ring]. Qed.

  Lemma stands_inverse f a : a <> 0 -> stands f a -> stands (inverse f) (/ a).
  Proof. intros ? [? A]. split; simpl fst; simpl snd; rewrite A; [nra|now field]. Qed.

  Lemma stands_plus f g a c : stands f a -> stands g c -> stands (plus f g) (a + c).
  Proof.
    intros [F A] [G C]. unfold plus. destruct (cancel_ok (snd f) (snd g)) as (common & Ef & Eg).
    destruct cancel as [only_f only_g]. simpl fst in *. simpl snd in *. split; simpl fst; simpl snd; rewrite product_app.
    - apply Rmult_integral_contrapositive. split; [easy|]. intros E. rewrite E in Eg. lra.
    - rewrite product_cons, product_nil, add_ok. fold (product (only_g ++ fst f)) (product (only_f ++ fst g)).
      rewrite !product_app, A, C, Ef, Eg. ring.
  Qed.

  Lemma stands_negative f a : stands f a -> stands (times (constant (-1)) f) (- a).
  Proof. intros H. replace (- a) with (Q2R (-1) * a) by lra. apply stands_times; [apply (stands_atom (Pc _))|easy]. Qed.

  Lemma stands_repeated f a e : stands f a -> stands (repeated f e) (a ^ Pos.to_nat e).
  Proof.
    intros H. unfold repeated. induction (Pos.to_nat e); [|now apply stands_times].
    split; simpl fst; simpl snd; rewrite product_nil; lra.
  Qed.

  Lemma place_ok t i : place t atoms = Some i -> at_values values (mk_X 0%Q 1%Q (Pos.of_succ_nat i)) = eval w t.
  Proof.
    unfold at_values. rewrite <- (mkX_ok (Eqsth R) operations ring_of_reals coefficients). unfold values. clear. revert i.
    induction atoms as [|a rest IH]; [easy|]. simpl place. intros i. destruct (same t a) eqn:E.
    - intros [= <-]. now rewrite (same_eq _ _ E).
    - destruct (place t rest) as [j|]; [|easy]. intros [= <-]. rewrite <- (IH j eq_refl). simpl Pos.of_succ_nat.
      apply nth_succ.
  Qed.

  Lemma fraction_of_ok t : defined w t -> forall f, fraction_of atoms t = Some f -> stands f (eval w t).
  Proof.
    assert (Atom : forall t f, option_map (fun i => ([mk_X 0%Q 1%Q (Pos.of_succ_nat i)], [])) (place t atoms) = Some f ->
                               stands f (eval w t)).
    { intros u f. destruct (place u atoms) eqn:E; [|easy]. intros [= <-]. rewrite <- (place_ok _ _ E). apply stands_atom. }
    induction t as [c|i|op a IH|op a IHa c IHc]; intros D f.
    - intros [= <-]. simpl eval. rewrite number_Q2R. apply (stands_atom (Pc c)).
    - apply Atom.
    - destruct D as [D Domain]. specialize (IH D).
      destruct op as [| | | | | | | | | |[|e|e]| | | |]; try apply Atom; cbn [fraction_of].
      2: { intros [= <-]. simpl eval. rewrite <- RMicromega.Q2R_1. apply (stands_atom (Pc _)). }
      all: destruct (fraction_of atoms a); [|easy]; specialize (IH _ eq_refl); intros [= <-].
      + now apply stands_negative.
      + now apply stands_repeated.
      + apply stands_inverse; [now apply pow_nonzero|now apply stands_repeated].
    - destruct D as (Da & Dc & Domain). specialize (IHa Da). specialize (IHc Dc).
      destruct op; try apply Atom; try apply IHa; cbn [fraction_of];
        destruct (fraction_of atoms a), (fraction_of atoms c); try easy;
        specialize (IHa _ eq_refl); specialize (IHc _ eq_refl); intros [= <-].
      + now apply stands_plus.
      + now apply stands_plus, stands_negative.
      + now apply stands_times.
      + now apply stands_times, stands_inverse.
  Qed.

  Lemma zero_factor t top bottom :
    defined w t -> fraction_of atoms t = Some (top, bottom) -> any (equal (Pc 0%Q)) top = true -> eval w t = 0.
  Proof.
    intros D [Nonzero E]%(fraction_of_ok _ D) (f & (before & after & ->)%in_split & Z)%any_true. simpl fst in E. simpl snd in *.
    rewrite product_app, product_cons, <- (equal_ok _ _ _ Z) in E. change (at_values values (Pc 0%Q)) with (Q2R 0) in E.
    rewrite RMicromega.Q2R_0 in E. nra.
  Qed.
End Soundness.

Theorem identical_sound w t u : identical t u = true -> defined w t -> defined w u -> eval w t = eval w u.
Proof.
  intros [->%same_eq|H]%orb_prop Dt Du; [easy|]. destruct fraction_of as [[top bottom]|] eqn:E; [|easy].
  apply (zero_factor w) in E; [simpl in E; lra|easy|easy].
Qed.
